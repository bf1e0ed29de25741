#include "quality/FirstCoarsening.hpp"

#include <MueLu_FactoryManagerBase.hpp>
#include <MueLu_HierarchyUtils.hpp>

#include "factories/agglomeration/Agglomeration.hpp"
#include "factories/bases/Strategies.hpp"
#include "factories/prolongator/BlockProlongation.hpp"

namespace MueLuAMGe {
namespace {

using AnyManager = RCP<const MueLu::FactoryManagerBase>;

/// MueLu keeps the managers for SetupRe(), and shows them to derived classes only.
struct ManagedHierarchy : XHierarchy {
  static AnyManager managerOf(const XHierarchy& hierarchy, int level) {
    return (hierarchy.*&ManagedHierarchy::GetLevelManager)(level);
  }
};

/// The factory that another takes `name` from: its own choice, or else the manager's `fallback`.
/// Null if it takes none.
AnyFactory sourceOf(const AnyFactory& taker, const std::string& name,
                    const AnyManager& manager = Teuchos::null, const std::string& fallback = "") {
  const auto* factory = dynamic_cast<const MueLu::Factory*>(taker.get());
  if (factory == nullptr || !factory->GetParameterList().isType<AnyFactory>(name)) return {};
  const AnyFactory own = factory->GetFactory(name);
  return own.is_null() && !manager.is_null() ? manager->GetFactory(fallback) : own;
}

/// Follows the factories that smooth or rebalance P to the one that made it.
AnyFactory tentativeFactoryOf(const AnyManager& manager) {
  AnyFactory factory = manager->GetFactory("P");
  while (true) {
    const AnyFactory earlier = sourceOf(factory, "P", manager, "Ptent");
    if (earlier.is_null() || earlier == factory) return factory;
    factory = earlier;
  }
}

template <class T>
void copyIfGiven(Level& from, Level& to, const std::string& name) {
  if (from.IsAvailable(name)) to.Set(name, from.Get<T>(name));
}

void copyUserData(Level& from, Level& to) {
  for (const char* name : {"Nullspace", "Coordinates"})
    copyIfGiven<RCP<XMultiVector>>(from, to, name);
  copyIfGiven<RCP<Xpetra::Vector<Scalar, LocalOrdinal, GlobalOrdinal, Node>>>(from, to, "Mdiag");
  for (const char* name : {kElementPartition, kAggregateLabels})
    copyIfGiven<Teuchos::ArrayRCP<LocalOrdinal>>(from, to, name);
}

void requestBlockForm(Level& level, const AnyFactory& form) {
  for (const char* name : {kBlocks, kElements, kSmoothVectors}) level.Request(name, form.get());
}

RCP<const BlockForm> semidefiniteBlocks(Level& level, const AnyFactory& form) {
  constexpr const char* kRefusal =
      "the matrix is not symmetric positive semidefinite, and μ needs an energy norm";
  try {
    auto blocks = level.Get<RCP<const BlockForm>>(kBlocks, form.get());
    if (blocks->system().unsymmetric) throw InputError(kRefusal);
    return blocks;
  } catch (const IndefiniteMatrix&) {
    throw InputError(kRefusal);
  }
}

}  // namespace

FirstCoarsening::FirstCoarsening(XHierarchy& hierarchy, const Elements& given)
    : fine(Teuchos::rcp(new Level)), coarse(Teuchos::rcp(new Level)) {
  Level& original = *hierarchy.GetLevel(0);
  a = Teuchos::rcp_dynamic_cast<XMatrix>(original.Get<RCP<XOperator>>("A"));
  if (a.is_null() || original.GetComm().is_null())
    throw InputError("the quality needs a hierarchy that MueLu's factories made from a matrix");
  startLoneLevel(*fine, a);
  copyUserData(original, *fine);
  fine->Set(kElements, Teuchos::rcpFromRef(given));
  coarse->SetLevelID(1);
  coarse->SetPreviousLevel(fine);
  coarse->setlib(Xpetra::UseTpetra);
  coarse->SetComm(fine->GetComm());
  const AnyManager fineManager = ManagedHierarchy::managerOf(hierarchy, 0);
  const AnyManager coarseManager = ManagedHierarchy::managerOf(hierarchy, 1);
  const MueLu::SetFactoryManager onFine(fine, fineManager);
  const MueLu::SetFactoryManager onCoarse(coarse, coarseManager);

  const AnyFactory tentative = tentativeFactoryOf(coarseManager);
  AnyFactory grouper = sourceOf(tentative, kAgglomerates, fineManager, kAgglomerates);
  if (grouper.is_null()) grouper = sourceOf(tentative, kAggregates, fineManager, kAggregates);
  if (dynamic_cast<const SpectralAggregationFactory*>(grouper.get()) != nullptr)
    grouper = sourceOf(grouper, kAgglomerates, fineManager, kAgglomerates);
  const AnyFactory solver = sourceOf(tentative, kLocalBases, fineManager, kLocalBases);
  AnyFactory form = sourceOf(tentative, kBlocks, fineManager, kBlocks);
  if (form.is_null()) form = sourceOf(grouper, kBlocks, fineManager, kBlocks);
  coarse->Request("P", tentative.get());
  if (!form.is_null()) requestBlockForm(*fine, form);
  // The method indefinite numbers and scales a level in its own way.
  const bool isDefinite =
      !form.is_null() && !Settings(dynamic_cast<const MueLu::Factory&>(*form).GetParameterList(), 0)
                              .allowsIndefinite();
  const bool hasPatches =
      isDefinite && dynamic_cast<const ElementAgglomerationFactory*>(grouper.get()) != nullptr;
  if (hasPatches) fine->Request(kAgglomerates, grouper.get());
  if (hasPatches && !solver.is_null()) fine->Request(kLocalBases, solver.get());

  const auto made = coarse->Get<RCP<XOperator>>("P", tentative.get());
  p = Teuchos::rcp_dynamic_cast<XMatrix>(made);
  if (p.is_null()) {
    p = BlockProlongation::assembled(
        BlockProlongation::behind(made),
        fine->Get<RCP<const BlockForm>>(kBlocks, form.get())->system());
  }
  if (hasPatches) agglomerates = fine->Get<RCP<const Agglomerates>>(kAgglomerates, grouper.get());
  if (hasPatches && !solver.is_null())
    bases = fine->Get<RCP<const LocalBases>>(kLocalBases, solver.get());
  if (!isDefinite) {
    const auto plain = Teuchos::rcp(new NodeBlockFactory);
    plain->SetFactory("A", MueLu::NoFactory::getRCP());
    requestBlockForm(*fine, form = plain);
  }
  blocks = semidefiniteBlocks(*fine, form);
  elements = fine->Get<RCP<const LocalElements>>(kElements, form.get());
  vectors = fine->Get<RCP<const SmoothVectors>>(kSmoothVectors, form.get())->vectors;
}

}  // namespace MueLuAMGe
