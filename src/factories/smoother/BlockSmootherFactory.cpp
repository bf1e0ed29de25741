#include "cycle/IndefiniteRelaxation.hpp"
#include "cycle/Schwarz.hpp"
#include "elements/coarsening/SmootherDomains.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "factories/Factories.hpp"
#include "factories/agglomeration/Agglomeration.hpp"
#include "factories/smoother/Smoothers.hpp"

namespace MueLuAMGe {
namespace {

/// The domains of Schwarz where the smoother is given no agglomerates.
constexpr AggregateShape kSchwarzAggregates{1, 250};

RCP<AnySmoother> indefiniteSmoother(Level& level, const BlockForm& blocks,
                                    const Settings& settings) {
  if (settings.choice("smoother: method") == "chebyshev")
    throw InputError("Chebyshev needs a definite matrix; set \"smoother: method\" to auto");
  if (settings.choice("smoother: method") == "schwarz")
    recordOf(level).warnings.emplace_back(
        "Schwarz needs a definite matrix, so SSOR smooths instead");
  const int sweeps = settings.get<int>("smoother: sweeps");
  const bool normal = settings.isNormal();
  return Teuchos::rcp(new BlockSmoother(
      blocks.matrix(), normal ? "SSOR on the normal equations" : "block SSOR", [=] {
        return normal ? normalStage(*blocks.indefinite(), sweeps)
                      : sourceStage(*blocks.indefinite(), blocks.precision(), sweeps);
      }));
}

/// relax(system, its split matrix) makes the relaxation.
template <class Relax>
RCP<AnySmoother> definiteSmoother(const BlockForm& blocks, const char* description, Relax relax) {
  return Teuchos::rcp(new BlockSmoother(
      blocks.matrix(), description, [scaling = blocks.scaling(), blocks, relax = std::move(relax)] {
        const auto matrix =
            std::make_shared<const SplitMatrix>(blocks.system(), blocks.precision());
        return BlockCycle::Stage{scaling, matrix, relax(blocks.system(), matrix), nullptr, 1};
      }));
}

RCP<AnySmoother> schwarzSmoother(const BlockForm& blocks, const char* description, Graph domains,
                                 SchwarzRule rule) {
  return definiteSmoother(blocks, description,
                          [domains = std::move(domains), rule](auto& system, auto& matrix) {
                            return makeSchwarz(system, matrix, domains, rule);
                          });
}

class BlockSmootherFactory : public OneLevelFactory {
 public:
  BlockSmootherFactory() : OneLevelFactory("BlockSmootherFactory") {}

  void DeclareInput(Level& level) const override {
    const Settings settings = settingsOn(level);
    BlockRule& rule = blockRuleOf(level);
    const bool single = settings.choice("smoother: precision") == "single" && !settings.isNormal();
    rule.precision = single ? Precision::single : Precision::full;
    if (!settings.allowsIndefinite())
      rule.smoothersJoinThreshold = settings.get<double>("smoother: merge threshold");
    inputBlocks(level);
    if (settings.choice("smoother: method") == "schwarz") Input(level, kElements);
    if (const char* name = inputFromAgglomeration(level)) Input(level, name, kAgglomerates);
  }

  void Build(Level& level) const override {
    constexpr int kDegreesPerSweep = 3;
    const BlockForm& blocks = blocksOn(level);
    const Settings settings = settingsOn(level);
    const RCP<const SpectrumSample> spectra = spectraOn(level);
    std::optional<Graph> patches = chosenPatches(level, spectra.get());
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    if (blocks.indefinite() != nullptr) {
      publishSmoother(*this, level, indefiniteSmoother(level, blocks, settings));
      return;
    }
    const std::string method = settings.choice("smoother: method");
    const int sweeps = settings.onLevel<int>("smoother: sweeps") *
                       (spectra.is_null() ? 1 : spectra->on(settings.level()).sweepFactor);
    RCP<AnySmoother> smoother;
    if (patches) {
      smoother = schwarzSmoother(blocks, "multiplicative Schwarz on patches", std::move(*patches),
                                 {0, sweeps, false});
    } else if (method == "schwarz" && settings.choice("smoother: domains") == "agglomerates") {
      smoother = schwarzSmoother(blocks, "symmetric multiplicative Schwarz",
                                 agglomeratesOrAggregates(level),
                                 {settings.get<int>("smoother: overlap"), sweeps, true});
    } else if (method == "chebyshev" ||
               (method == "auto" && !kRunsOnHost && !blocks.system().unsymmetric)) {
      smoother = definiteSmoother(blocks, "block Chebyshev", [=](auto& system, auto& matrix) {
        return makeChebyshev(system, matrix, kDegreesPerSweep * sweeps);
      });
    } else {
      smoother = definiteSmoother(
          blocks, "symmetric block Gauss-Seidel",
          [=](auto& /*system*/, auto& matrix) { return makeGaussSeidel(matrix, sweeps); });
    }
    publishSmoother(*this, level, smoother);
  }

 private:
  /// What the smoother takes from the factory that it is given as "Agglomerates"; null if nothing.
  const char* inputFromAgglomeration(Level& level) const {
    const Settings settings = settingsOn(level);
    if (GetFactory(kAgglomerates).is_null() || settings.allowsIndefinite()) return nullptr;
    if (settings.choice("smoother: method") == "auto") return kSpectra;
    // With the bases kept, a level has no elements to agglomerate.
    const bool onAgglomerates = settings.choice("smoother: method") == "schwarz" &&
                                settings.choice("smoother: domains") == "agglomerates" &&
                                keptOn(level, Reuse::bases) == nullptr;
    return onAgglomerates ? kAgglomerates : nullptr;
  }

  Graph agglomeratesOrAggregates(Level& level) const {
    return inputFromAgglomeration(level) != nullptr
               ? Get<RCP<const Agglomerates>>(level, kAgglomerates)->nodes
               : aggregateNodes(blocksOn(level).system(), kSchwarzAggregates).nodes;
  }

  RCP<const SpectrumSample> spectraOn(Level& level) const {
    if (inputFromAgglomeration(level) != kSpectra) return {};
    KeptLevel* kept = keptOn(level, Reuse::bases);
    if (kept != nullptr && kept->tentative) return kept->spectra;
    auto spectra = Get<RCP<const SpectrumSample>>(level, kSpectra, kAgglomerates);
    if (kept != nullptr) kept->spectra = spectra;
    return spectra;
  }

  /// The small overlapping domains of the finest level, if the options or the spectra call for any.
  std::optional<Graph> chosenPatches(Level& level, const SpectrumSample* spectra) const {
    const Settings settings = settingsOn(level);
    const std::string domains = settings.choice("smoother: domains");
    if (level.GetLevelID() > 0 || settings.allowsIndefinite()) return std::nullopt;
    if (spectra != nullptr) return spectra->schwarzDomains;
    if (settings.choice("smoother: method") != "schwarz" || domains == "agglomerates")
      return std::nullopt;
    const LocalElements* elements = elementsOn(level);
    if (elements == nullptr) {
      throw InputError(
          "these \"smoother: domains\" need element matrices at every set-up; give them, with a "
          "\"reuse: type\" of none or agglomerates, or choose the domains agglomerates");
    }
    return domains == "stars" ? vertexStars(*elements) : elementDomains(*elements);
  }
};

}  // namespace

RCP<MueLu::Factory> newBlockSmootherFactory() { return Teuchos::rcp(new BlockSmootherFactory); }

}  // namespace MueLuAMGe
