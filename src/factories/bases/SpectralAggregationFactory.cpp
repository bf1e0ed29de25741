#include <MueLu_FactoryManagerBase.hpp>
#include <set>

#include "factories/agglomeration/StockAggregates.hpp"
#include "factories/bases/Strategies.hpp"

namespace MueLuAMGe {
namespace {

bool aggregatesRows(const Settings& settings) {
  const std::set<std::string> selections{"quality", "eigenvector", "boxes", "given", "pairwise"};
  return selections.count(settings.choice("spectral: selection")) > 0;
}

/// Pairwise aggregation needs none.
bool usesAgglomerates(const Settings& settings) {
  return !aggregatesRows(settings) ||
         (settings.level() == 0 && settings.choice("spectral: selection") != "pairwise");
}

/// Below a stock prolongator, the one smooth vector is the "Nullspace" that the manager provides.
bool usesStockNullspace(const Inputs& in) {
  const auto manager = in.level().GetFactoryManager();
  return aggregatesRows(in.settings()) && !in.isFinest() &&
         (manager->hasFactory("Nullspace") || manager->hasFactory("Ptent"));
}

}  // namespace

void SpectralAggregationFactory::DeclareInput(Level& level) const {
  const Inputs in(*this, level);
  in.declare({kBlocks, kElements, kSmoothVectors});
  if (usesAgglomerates(in.settings())) in.declare({kAgglomerates});
  if (usesStockNullspace(in)) level.DeclareInput("Nullspace", nullptr, this);
  if (in.isFinest()) in.declareGiven({"Coordinates", kAggregateLabels});
}

void SpectralAggregationFactory::Build(Level& level) const {
  const Inputs inputs(*this, level);
  const auto agglomerates =
      usesAgglomerates(inputs.settings()) ? inputs.agglomerates() : Teuchos::null;
  BasisInputs in{level,
                 inputs.settings(),
                 inputs.blocks(),
                 inputs.elements(),
                 inputs.vectors(),
                 agglomerates.get()};
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  const bool isPiecewise = in.blocks.indefinite() == nullptr && aggregatesRows(in.settings);
  if (level.IsRequested(kAggregates, this) && !isPiecewise) {
    throw InputError(
        "a stock factory lacks the input \"Aggregates\", since SpectralAggregationFactory makes "
        "none with this \"spectral: selection\"; name the ElementAgglomerationFactory in its "
        "place");
  }
  const auto bases = Teuchos::rcp(new LocalBases);
  const auto domains = Teuchos::rcp(new Domains);
  if (isPiecewise) {
    if (in.vectors == nullptr && usesStockNullspace(inputs))
      in.vectors = &unwrap(*level.Get<RCP<XMultiVector>>("Nullspace", nullptr));
    Grouping rows;
    *bases = aggregateBases(in, rows);
    if (level.IsRequested(kAggregates, this))
      inputs.publish(kAggregates, toStockAggregates(rows.groupOf, *in.blocks.matrix()));
  } else if (in.blocks.indefinite() != nullptr) {
    *bases = indefiniteBases(in);
  } else if (agglomerates->arePlain) {
    *bases = spansOfVectors(agglomerates->nodes, in.blocks.plain->vectors(), in.blocks.system());
  } else {
    if (!inputs.isFinest() && in.elements == nullptr && in.vectors == nullptr &&
        in.blocks.comm().any(agglomerates->size() > 0))
      inputs.refuseLevelWithoutElements();
    *bases = lowModeBases(in, level.IsRequested(kDomains, this) ? domains.get() : nullptr);
  }
  inputs.publish<const LocalBases>(kLocalBases, bases);
  inputs.publish<const Domains>(kDomains, domains);
}

}  // namespace MueLuAMGe
