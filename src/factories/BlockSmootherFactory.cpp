#include "cycle/Schwarz.hpp"
#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "factories/Factories.hpp"
#include "factories/Smoothers.hpp"

namespace MueLuAMGe {
namespace {

/// The domains of Schwarz where the smoother is given no agglomerates.
constexpr AggregateShape kSchwarzAggregates{1, 250};

/// With the bases kept, a level has no elements to agglomerate.
bool smoothsOnAgglomerates(const MueLu::Factory& smoother, Level& level) {
  return smoother.GetParameterList().get<std::string>("smoother: method") == "schwarz" &&
         !smoother.GetFactory("Agglomerates").is_null() &&
         LevelState::of(level).kept(Reuse::bases) == nullptr;
}

}  // namespace

void BlockSmootherFactory::DeclareInput(Level& level) const {
  inputMatrix(level);
  if (smoothsOnAgglomerates(*this, level)) Input(level, "Agglomerates");
}

void BlockSmootherFactory::Build(Level& level) const {
  constexpr int kDegreesPerSweep = 3;
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  if (level.GetLevelID() == 0)
    LevelState::of(level).mergeThreshold = option<double>("smoother: merge threshold");
  LevelState& state = stateOf(level);
  state.precision =
      option<std::string>("smoother: precision") == "single" ? Precision::single : Precision::full;
  const auto method = option<std::string>("smoother: method");
  const bool threaded = state.system().nodes.comm().any(Execution().concurrency() > 1);
  const bool chebyshev = method == "chebyshev" || (method == "auto" && threaded);
  const int sweeps = optionOn<int>(level, "smoother: sweeps");

  const auto matrix = state.splitMatrix();
  BlockCycle::Stage stage{state.scaling(), matrix, nullptr, nullptr, 1};
  std::string description;
  if (method == "schwarz") {
    const Graph domains = smoothsOnAgglomerates(*this, level)
                              ? Get<RCP<const Agglomerates>>(level, "Agglomerates")->nodes
                              : aggregateNodes(state.system(), kSchwarzAggregates).nodes;
    stage.relaxation =
        makeSchwarz(state.system(), domains, option<int>("smoother: overlap"), sweeps);
    description = "symmetric multiplicative Schwarz";
  } else {
    stage.relaxation = chebyshev ? makeChebyshev(matrix, kDegreesPerSweep * sweeps)
                                 : makeGaussSeidel(matrix, sweeps);
    description = chebyshev ? "block Chebyshev" : "symmetric block Gauss-Seidel";
  }
  const RCP<AnySmoother> smoother =
      Teuchos::rcp(new BlockSmoother(Get<RCP<XMatrix>>(level, "A"), description, std::move(stage)));
  publishSmoother(*this, level, smoother);
}

}  // namespace MueLuAMGe
