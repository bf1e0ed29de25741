#include "hierarchy/Setup.hpp"

#include <MueLu_FactoryManager.hpp>
#include <MueLu_HierarchyUtils.hpp>
#include <MueLu_ParameterListInterpreter.hpp>

#include "MueLuAMGe/FactoryFactory.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "factories/agglomeration/Agglomeration.hpp"
#include "factories/level/LevelRecord.hpp"
#include "factories/smoother/Smoothers.hpp"
#include "hierarchy/HierarchyOptions.hpp"
#include "options/EasySyntax.hpp"
#include "options/FactoryList.hpp"
#include "options/TrilinosMessage.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

using Interpreter = MueLu::ParameterListInterpreter<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
using XFactoryManager = MueLu::FactoryManager<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

template <class Work>
void withPlainErrors(const Work& work) {
  try {
    work();
  } catch (const InputError&) {
    throw;
  } catch (const std::logic_error& error) {
    throw InputError("MueLu refused the set-up: " + withoutThrowSite(error.what()));
  } catch (const std::runtime_error& error) {
    throw InputError("MueLu failed in the set-up: " + withoutThrowSite(error.what()));
  }
}

/// Moves the user's label of each element out of the list, which MueLu would not pass on.
Teuchos::ArrayRCP<LocalOrdinal> takeElementPartition(Teuchos::ParameterList& list) {
  using Labels = Teuchos::ArrayRCP<LocalOrdinal>;
  const std::string name = "Element partition";
  if (!list.isSublist("user data") || !list.sublist("user data").isParameter(name)) return {};
  Teuchos::ParameterList& user = list.sublist("user data");
  if (!user.isType<Labels>(name))
    throw InputError("the \"Element partition\" must be a Teuchos::ArrayRCP<int>");
  Labels labels = user.get<Labels>(name);
  user.remove(name);
  return labels;
}

/// Moves the non-serialisable data out of the list, and applies what it says about the matrix.
Teuchos::ParameterList takeUserData(Teuchos::ParameterList& list) {
  Teuchos::ParameterList serial;
  Teuchos::ParameterList data;
  int equations = 0;
  if (list.isSublist("user data")) {
    Teuchos::ParameterList& user = list.sublist("user data");
    equations = user.get("number of equations", 0);
    user.remove("number of equations");
    for (const char* name : {"Nullspace", "Coordinates"}) {
      if (user.isType<RCP<MultiVector>>(name))
        user.set(name, wrap(user.get<RCP<MultiVector>>(name)));
    }
    if (user.isType<RCP<MultiVector>>("Mdiag"))
      user.set("Mdiag", wrap(user.get<RCP<MultiVector>>("Mdiag"))->getVectorNonConst(0));
  }
  MueLu::ExtractNonSerializableData(list, serial, data);
  serial.remove("user data", false);
  list = choosesNothing(serial) ? methodParameters(methodNames().front()) : serial;
  if (equations > 0 && isFactoryList(list)) list.sublist("Matrix").get("PDE equations", equations);
  if (equations > 0 && !isFactoryList(list)) list.get("number of equations", equations);
  return data;
}

/// MueLu would read past the end of the coordinates, or fail on some ranks only.
void requireEnoughCoordinates(Teuchos::ParameterList list, Teuchos::ParameterList data,
                              const Map& rows) {
  const Teuchos::ParameterList& user = data.sublist("user data");
  if (!user.isType<RCP<XMultiVector>>("Coordinates")) return;
  const auto& coordinates = user.get<RCP<XMultiVector>>("Coordinates");
  const int equations = isFactoryList(list) ? list.sublist("Matrix").get("PDE equations", 1)
                                            : list.get("number of equations", 1);
  if (equations > 1 && !coordinates.is_null() &&
      coordinates->getLocalLength() * equations < localSize(rows)) {
    throw InputError("there are too few coordinates for " + std::to_string(equations) +
                     " unknowns to a node; mend the list's \"number of equations\"");
  }
}

bool dropsByDistance(Teuchos::ParameterList easy) {
  return easy.get("aggregation: drop scheme", "") == "distance laplacian";
}

/// A factorization that beats multigrid at its best needs no look at the local problems.
void stopIfSmall(StopRule& stop, const RCP<XMatrix>& matrix, const Elements& elements) {
  Level finest;
  startLoneLevel(finest, matrix);
  finest.Set(kElements, Teuchos::rcpFromRef(elements));
  stop.stopIfUnsmoothable(finest, matrix);
  stop.stopsAt(finest, matrix, nullptr, costOfEasyProblem(sizeOf(*matrix)));
}

/// MueLu knows no K-cycle. It sets the same levels up as for a V-cycle, and our operator runs them.
Teuchos::ParameterList withStockCycle(Teuchos::ParameterList list) {
  Teuchos::ParameterList& options = isFactoryList(list) ? list.sublist("Hierarchy") : list;
  if (options.isType<std::string>("cycle type") && options.get<std::string>("cycle type") == "K")
    options.set("cycle type", "V");
  return list;
}

/// Lets stock MueLu read the smoothers and coarse solver of an easy list, and puts those that the
/// list chooses in the place of the method's.
void takeOverSmoothers(const Teuchos::ParameterList& easy, Interpreter& ours, int levels,
                       const RCP<const Teuchos::Comm<int>>& comm) {
  Teuchos::ParameterList copy = withStockCycle(easy);
  const Interpreter stock(copy, comm);
  std::vector<RCP<XFactoryManager>> managers;
  for (int level = 0; level < levels; ++level) {
    managers.push_back(Teuchos::rcp(
        new XFactoryManager(dynamic_cast<XFactoryManager&>(*ours.GetFactoryManager(level)))));
    const auto theirs = stock.GetFactoryManager(level);
    for (const std::string name : {"Smoother", "PreSmoother", "PostSmoother", "CoarseSolver"}) {
      if (choosesOwn(easy, name == "CoarseSolver" ? "coarse" : "smoother", level) &&
          theirs->hasFactory(name))
        managers.back()->SetFactory(name, theirs->GetFactory(name));
    }
  }
  for (int level = 0; level < levels; ++level) ours.AddFactoryManager(level, 1, managers[level]);
}

}  // namespace

void requireSquareMatrix(const RCP<const CrsMatrix>& matrix) {
  if (matrix.is_null()) throw InputError("the matrix is null; pass the assembled matrix");
  if (!matrix->isFillComplete())
    throw InputError("the matrix is still being filled; call fillComplete() first");
  if (matrix->getGlobalNumRows() == 0)
    throw InputError("the matrix has no rows; there is nothing to solve");
  if (!matrix->getRowMap()->isSameAs(*matrix->getDomainMap()) ||
      !matrix->getRowMap()->isSameAs(*matrix->getRangeMap())) {
    throw InputError(
        "the matrix's row, domain and range maps differ; export it to one map without overlap");
  }
}

Setup::Setup(const Teuchos::ParameterList& parameters, const RCP<const CrsMatrix>& matrix) {
  requireSquareMatrix(matrix);
  rowMap_ = matrix->getRowMap();
  communicatorOf(*rowMap_).together([&] { withPlainErrors([&] { read(parameters, *matrix); }); });
}

void Setup::read(const Teuchos::ParameterList& parameters, const CrsMatrix& matrix) {
  list_ = parameters;
  partition_ = takeElementPartition(list_);
  userData_ = takeUserData(list_);
  requireEnoughCoordinates(list_, userData_, *matrix.getRowMap());
  const bool wasNamed = namesOurMethod(list_);
  nameDefaultMethod(list_);
  lacksCoordinates_ =
      !wasNamed && namesOurMethod(list_) && dropsByDistance(list_) &&
      !Teuchos::ParameterList(userData_).sublist("user data").isParameter("Coordinates");
  if (!isFactoryList(list_)) checkEasyOptions(list_);
  if (namesOurMethod(list_)) {
    const EasyTranslation translation = translateEasyList(list_);
    easy_ = translation.stockList;
    list_ = translation.factoryList;
    if (choosesOwn(easy_, "coarse", 0)) list_.sublist("Hierarchy").set(kAutomatic, false);
  }
  if (!isFactoryList(list_)) {
    list_.remove(kAutomatic, false);
    return;
  }
  if (list_.isParameter("reuse: type")) {
    warnings_.emplace_back(
        "\"reuse: type\" has no effect at the top of a factory list, so each set-up is a fresh "
        "one; "
        "put it in the sublist \"Hierarchy\"");
    list_.remove("reuse: type");
  }
  checkHierarchyOptions(list_);
  avoidKokkosFactories(list_);
  context_ = contextFromOptions(
      list_, static_cast<double>(matrix.getGlobalNumEntries()) / matrix.getComm()->getSize());
}

Setup Setup::withoutAutomaticStop() const {
  Setup copy = *this;
  copy.list_.sublist("Hierarchy").set(kAutomatic, false);
  copy.context_ = contextFromOptions(copy.list_, 0);
  return copy;
}

const Teuchos::ParameterList& Setup::cycleOptions() const {
  return isFactoryList(list_) ? list_.sublist("Hierarchy") : list_;
}

RCP<XHierarchy> Setup::run(const RCP<const CrsMatrix>& matrix, const Elements& elements) {
  requireSquareMatrix(matrix);
  if (!matrix->getRowMap()->isSameAs(*rowMap_)) {
    throw InputError(
        "the matrix has other rows than the one that the preconditioner was made for; create a new "
        "one");
  }
  RCP<XHierarchy> hierarchy = reusedByMueLu_;
  withPlainErrors([&] {
    if (hierarchy.is_null()) {
      hierarchy = build(matrix, elements);
      return;
    }
    const RCP<XMatrix> wrapped = wrap(Teuchos::rcp_const_cast<CrsMatrix>(matrix));
    wrapped->SetFixedBlockSize(hierarchy->GetLevel(0)->Get<RCP<XMatrix>>("A")->GetFixedBlockSize());
    hierarchy->GetLevel(0)->Set("A", wrapped);
    hierarchy->SetupRe();
  });
  if (list_.isType<std::string>("reuse: type") && list_.get<std::string>("reuse: type") != "none") {
    reusedByMueLu_ = hierarchy;
  }
  return hierarchy;
}

RCP<XHierarchy> Setup::build(const RCP<const CrsMatrix>& matrix, const Elements& elements) {
  const bool hasElements = communicatorOf(*rowMap_).any(elements.size() > 0);
  if (lacksCoordinates_ && !hasElements) {
    throw InputError(
        "the list drops by distance, so its options need the coordinates; give them as "
        "\"Coordinates\" in \"user data\", or by --coordinates, or give the elements");
  }
  const auto context = Teuchos::rcp(new SetupContext(context_));
  stopIfSmall(context->stop, wrap(Teuchos::rcp_const_cast<CrsMatrix>(matrix)), elements);
  RCP<XHierarchy> hierarchy;
  context->canStartAgain = true;
  while (hierarchy.is_null()) {
    try {
      hierarchy = setUpLevels(matrix, elements, context);
    } catch (const StartSetupAgain&) {
      continue;
    }
  }
  context->canStartAgain = false;
  Level& finest = *hierarchy->GetLevel(0);
  const bool coarsened = hierarchy->GetGlobalNumLevels() > 1;
  context->stop.settle();
  context->hasLostElements = coarsened && hasElements && usesElements(list_);
  if (context_.kept->reuse >= Reuse::bases) context_.stop = context->stop;
  takeFrom<RCP<const Elements>>(finest, kElements);
  takeFrom<RCP<const SpectrumSample>>(finest, kSpectra);
  takeGalerkinProduct(*hierarchy->GetLevel(hierarchy->GetNumLevels() - 1), Teuchos::null);

  LevelRecord& record = recordOf(finest);
  record.warnings.insert(record.warnings.end(), warnings_.begin(), warnings_.end());
  if (coarsened && hasElements && !usesElements(list_)) {
    record.warnings.emplace_back(
        "the elements are not used, as the list chooses a method that works on the matrix alone; "
        "to use them, set \"multigrid algorithm\" to spectral, or leave it out");
  }
  if (coarsened &&
      record.figures.count("joined nodes") + record.figures.count("Schwarz patches") > 0 &&
      dynamic_cast<const BlockSmoother*>(smootherOf(finest, "PreSmoother").get()) == nullptr) {
    record.warnings.emplace_back(
        "the coarse space leaves stiff couplings to the block smoother, but the list chooses "
        "another; leave the smoother out, or set \"agglomeration: join threshold\" to 1 and "
        "\"agglomeration: sample spectra\" to false");
  }
  return hierarchy;
}

RCP<XHierarchy> Setup::setUpLevels(const RCP<const CrsMatrix>& matrix, const Elements& elements,
                                   const RCP<SetupContext>& context) {
  StopRule& stop = context->stop;
  RCP<Interpreter> interpreter;
  communicatorOf(*rowMap_).together([&] {
    withPlainErrors([&] {
      Teuchos::ParameterList list = withStockCycle(list_);
      if (stop.hasChosen()) list.sublist("Hierarchy").set("max levels", stop.maxLevels);
      interpreter = Teuchos::rcp(new Interpreter(list, matrix->getComm(), makeFactoryFactory()));
      if (easy_.numParams() > 0)
        takeOverSmoothers(easy_, *interpreter, stop.maxLevels, matrix->getComm());
    });
  });

  RCP<XHierarchy> hierarchy = interpreter->CreateHierarchy();
  hierarchy->setlib(Xpetra::UseTpetra);
  hierarchy->SetProcRankVerbose(matrix->getComm()->getRank());
  MueLu::HierarchyUtils<Scalar, LocalOrdinal, GlobalOrdinal,
                        Node>::AddNonSerializableDataToHierarchy(*interpreter, *hierarchy,
                                                                 userData_);
  Level& finest = *hierarchy->GetLevel(0);
  finest.Set("A", wrap(Teuchos::rcp_const_cast<CrsMatrix>(matrix)));
  if (!partition_.is_null()) finest.Set("Element partition", partition_);
  finest.Set(kElements, Teuchos::rcpFromRef(elements));
  finest.Set(kSetupContext, context);
  stop.hierarchy = hierarchy.get();
  interpreter->SetupHierarchy(*hierarchy);
  return hierarchy;
}

}  // namespace MueLuAMGe
