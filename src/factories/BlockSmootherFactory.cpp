#include "factories/Factories.hpp"
#include "factories/Smoothers.hpp"

namespace MueLuAMGe {

void BlockSmootherFactory::DeclareInput(Level& level) const { inputMatrix(level); }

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
  BlockCycle::Stage stage{state.scaling(), matrix,
                          chebyshev ? makeChebyshev(matrix, kDegreesPerSweep * sweeps)
                                    : makeGaussSeidel(matrix, sweeps),
                          nullptr, 1};
  const RCP<AnySmoother> smoother = Teuchos::rcp(new BlockSmoother(
      Get<RCP<XMatrix>>(level, "A"), chebyshev ? "block Chebyshev" : "symmetric block Gauss-Seidel",
      std::move(stage)));
  for (const char* name : {"PreSmoother", "PostSmoother"}) {
    if (level.IsRequested(name, this)) Set(level, name, smoother);
  }
}

}  // namespace MueLuAMGe
