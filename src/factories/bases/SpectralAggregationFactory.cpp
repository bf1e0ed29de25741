#include <MueLu_Aggregates.hpp>
#include <set>

#include "factories/Factories.hpp"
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

/// What a stock prolongator made of the null space, if one stands in for ours.
const MultiVector* stockNullspace(Level& level) {
  const AnyFactory source = level.GetFactoryManager()->GetFactory("Nullspace");
  return level.IsRequested("Nullspace", source.get())
             ? &unwrap(*level.Get<RCP<XMultiVector>>("Nullspace", source.get()))
             : nullptr;
}

class SpectralAggregationFactory : public OneLevelFactory {
 public:
  SpectralAggregationFactory() : OneLevelFactory("SpectralAggregationFactory") {}

  void DeclareInput(Level& level) const override {
    inputBlocks(level);
    Input(level, kElements);
    Input(level, kSmoothVectors);
    if (!usesAgglomerates(settingsOn(level))) return;
    Input(level, kAgglomerates);
    level.DeclareInput(kSpectra, agglomerationOf(*this, level), this);
  }

  void Build(Level& level) const override {
    BasisInputs in{level,
                   settingsOn(level),
                   blocksOn(level),
                   elementsOn(level),
                   smoothVectorsOn(level),
                   nullptr,
                   nullptr};
    if (usesAgglomerates(in.settings)) {
      in.agglomerates = Get<RCP<const Agglomerates>>(level, kAgglomerates).get();
      if (const auto* source = agglomerationOf(*this, level); level.IsAvailable(kSpectra, source))
        in.spectra = level.Get<RCP<const SpectrumSample>>(kSpectra, source).get();
    }
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    const auto bases = Teuchos::rcp(new LocalBases);
    if (in.blocks.indefinite() != nullptr) {
      *bases = indefiniteBases(in);
    } else if (aggregatesRows(in.settings)) {
      if (in.vectors == nullptr && level.GetLevelID() > 0) in.vectors = stockNullspace(level);
      RCP<XAggregates> aggregates;
      *bases = aggregateBases(in, level.IsRequested("Aggregates", this) ? &aggregates : nullptr);
      if (!aggregates.is_null()) Set(level, "Aggregates", aggregates);
    } else {
      *bases = lowModeBases(in);
    }
    if (level.IsRequested(kLocalBases, this)) Set(level, kLocalBases, RCP<const LocalBases>(bases));
  }
};

}  // namespace

RCP<MueLu::Factory> newSpectralAggregationFactory() {
  return Teuchos::rcp(new SpectralAggregationFactory);
}

}  // namespace MueLuAMGe
