// The classes that stand behind the factories' names where "system: equations" is not definite.

#include "elements/TpetraBridge.hpp"
#include "elements/indefinite/CoarseSpaces.hpp"
#include "elements/indefinite/Enhancement.hpp"
#include "elements/indefinite/GivenFunctions.hpp"
#include "elements/indefinite/StiffAggregation.hpp"
#include "factories/BlockProlongation.hpp"
#include "factories/DescribedFactory.hpp"
#include "factories/FactoryMakers.hpp"
#include "factories/Smoothers.hpp"
#include "indefinite/IndefiniteRelaxation.hpp"
#include "indefinite/LevelMark.hpp"
#include "indefinite/PivotingSolver.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kEquationsOption = "system: equations";

template <class Base>
class IndefiniteFactory : public Base {
 public:
  using Base::Base;

 protected:
  std::string choiceOf(const std::string& name) const {
    return this->template option<std::string>(name);
  }
  bool isNormal() const { return choiceOf(kEquationsOption) == "normal"; }

  static void mark(Level& level) {
    if (!level.IsAvailable(kIndefiniteMark)) level.Set(kIndefiniteMark, 0);
  }
  void inputIndefiniteMatrix(Level& level) const {
    this->inputMatrix(level);
    mark(level);
  }

  /// Of the finest level, whose mark gave it that type.
  const IndefiniteSystem& systemOf(Level& level) const {
    if (choiceOf(kEquationsOption) == "definite") {
      throw InputError(
          "these aggregates and local problems belong to the method indefinite; start from that "
          "method, or set \"system: equations\"");
    }
    if (level.GetLevelID() > 0)
      throw InputError("indefinite systems are solved on two levels; set \"max levels\" to 2");
    LevelState& state = this->stateOf(level);
    if (state.kept(Reuse::bases) != nullptr)
      throw InputError("the method indefinite reuses no bases; set \"reuse: type\" to none");
    return static_cast<const IndefiniteSystem&>(state.system());
  }

  void setSmoother(Level& level, const RCP<AnySmoother>& smoother) const {
    for (const char* name : {"PreSmoother", "PostSmoother"}) {
      if (level.IsRequested(name, this)) this->Set(level, name, smoother);
    }
  }
};

class StiffAgglomerationFactory : public IndefiniteFactory<OneLevelFactory> {
 public:
  StiffAgglomerationFactory() : IndefiniteFactory("ElementAgglomerationFactory") {}

  void DeclareInput(Level& level) const override {
    inputMatrix(level);
    level.Set(kIndefiniteMark, isNormal() ? 0 : option<int>("agglomeration: isolated layers"));
  }

  void Build(Level& level) const override {
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    const IndefiniteSystem& system = systemOf(level);
    LevelState& state = stateOf(level);
    const std::string method = choiceOf("agglomeration: method");
    if (method != "stiffness" && method != "nodes") {
      throw InputError("an indefinite system cannot be coarsened by \"" + method +
                       "\"; set \"agglomeration: method\" to stiffness or nodes");
    }
    const int layers = option<int>("agglomeration: layers");
    const int largest = option<int>("agglomeration: max unknowns");
    const int radius =
        method == "nodes" ? option<int>("agglomeration: radius") : std::max(1, layers);
    const RCP<const Agglomerates> aggregates = Teuchos::rcp(new Agglomerates(
        method == "stiffness" && state.hasElements()
            ? aggregateByStiffness(
                  state.elements(), system,
                  {layers, option<double>("agglomeration: stiffness ratio"), largest})
            : aggregateAroundIsolated(system, {radius, largest})));
    int elementFree = 0;
    for (int i = 0; i < aggregates->size(); ++i) elementFree += aggregates->nodes[i].size() == 1;
    note(level, "agglomerates", system.nodes.comm().sum(aggregates->size()));
    note(level, "element-free", system.nodes.comm().sum(elementFree));
    Set(level, "Agglomerates", aggregates);
  }
};

Positions positionsOn(Level& level, const BlockSystem& system, int perNode) {
  Positions positions;
  if (level.IsAvailable("Coordinates")) {
    const auto coordinates = level.Get<RCP<XMultiVector>>("Coordinates");
    for (std::size_t axis = 0; axis < coordinates->getNumVectors(); ++axis)
      positions.push_back(download(readColumn(unwrap(*coordinates), axis).values));
  }
  const bool fit = !positions.empty() && positions.size() <= 3 &&
                   static_cast<int>(positions[0].size()) * perNode == system.numbering.rows.size();
  system.nodes.comm().throwIfAny(
      fit ? ""
          : "these \"spectral: functions\" need \"Coordinates\", with one row for every \"number "
            "of "
            "equations\" unknowns; give them, or choose other functions");
  return positions;
}

/// Each function in each component.
std::vector<Vector> inComponents(const NodalFunctions& functions, int perNode,
                                 const BlockSystem& system) {
  std::vector<Vector> vectors;
  for (const std::vector<double>& function : functions) {
    for (int component = 0; component < perNode; ++component) {
      std::vector<double> rows(system.numbering.rows.size(), 0.0);
      for (std::size_t row = component; row < rows.size(); row += perNode)
        rows[row] = function[row / perNode];
      vectors.push_back(toScaledSolution(system, borrow(rows)));
    }
  }
  return vectors;
}

class SmallestModesFactory : public IndefiniteFactory<OneLevelFactory> {
 public:
  SmallestModesFactory() : IndefiniteFactory("SpectralAggregationFactory") {}

  void DeclareInput(Level& level) const override {
    inputIndefiniteMatrix(level);
    Input(level, "Agglomerates");
  }

  void Build(Level& level) const override {
    const auto aggregates = Get<RCP<const Agglomerates>>(level, "Agglomerates");
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    const IndefiniteSystem& system = systemOf(level);
    LevelState& state = stateOf(level);
    const bool withElements = state.hasElements() && aggregates->weights.empty() &&
                              aggregates->elements.size() == aggregates->size();
    const bool fromElements = !system.nodes.comm().any(!withElements);
    const auto bases = Teuchos::rcp(new LocalBases);
    bases->vectors =
        coarseFunctions(*aggregates, system, fromElements ? &state.elements() : nullptr,
                        chosenSpace(level, fromElements));
    Set(level, "Local bases", RCP<const LocalBases>(bases));
  }

 private:
  SpaceRecipe chosenSpace(Level& level, bool fromElements) const {
    const std::string problem = choiceOf("spectral: problem");
    const bool isNeumann = problem == "auto" || problem == "neumann";
    const bool overlaps = problem == "dirichlet" || problem == "mixed";
    if (!isNeumann && !overlaps && problem != "given") {
      throw InputError("an indefinite system has no local problem \"" + problem +
                       "\"; choose given, neumann, dirichlet or mixed");
    }
    const auto selection = [&](const char* threshold) {
      const int fewest = option<int>("spectral: min modes");
      const std::string rule = choiceOf("spectral: selection");
      if (rule != "threshold" && rule != "fixed")
        throw InputError("for an indefinite system \"spectral: selection\" is threshold or fixed");
      return ModeSelection{rule == "fixed" ? 0 : option<double>(threshold), fewest,
                           option<int>("spectral: max modes")};
    };
    SpaceRecipe space;
    space.given = givenFunctions(level);
    if (isNeumann || (problem == "mixed" && space.given.empty()))
      space.neumann = selection("spectral: threshold");
    if (overlaps) space.dirichlet = selection("spectral: dirichlet threshold");
    space.overlap = option<int>("spectral: overlap");
    space.squared = isNormal();
    if (option<bool>("spectral: add nullspace") || (space.neumann && !fromElements) ||
        (problem == "given" && space.given.empty())) {
      for (const Vector& vector : stateOf(level).smoothVectors()) space.given.push_back(vector);
    }
    return space;
  }

  std::vector<Vector> givenFunctions(Level& level) const {
    const std::string kind = choiceOf("spectral: functions");
    if (kind == "none") return {};
    if (kind == "nullspace") return stateOf(level).smoothVectors();
    const BlockSystem& system = systemOf(level);
    const int perNode = Get<RCP<XMatrix>>(level, "A")->GetFixedBlockSize();
    if (kind == "constant")
      return inComponents({std::vector<double>(system.numbering.rows.size(), 1)}, perNode, system);
    const Positions positions = positionsOn(level, system, perNode);
    if (kind == "linear") return inComponents(linearFunctions(positions), perNode, system);
    const auto wavenumber = option<double>("spectral: wavenumber");
    if (wavenumber == 0) throw InputError("plane waves need a \"spectral: wavenumber\"; set it");
    return inComponents(planeWaves(positions, wavenumber, option<int>("spectral: directions")),
                        perNode, system);
  }
};

class EnhancedPFactory : public IndefiniteFactory<TwoLevelFactory> {
 public:
  EnhancedPFactory() : IndefiniteFactory("BlockSaPFactory") {}

  void DeclareInput(Level& fine, Level& coarse) const override {
    inputIndefiniteMatrix(fine);
    Input(coarse, "P");
  }

  void Build(Level& fine, Level& coarse) const override {
    const auto given = Get<RCP<XOperator>>(coarse, "P");
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    const IndefiniteSystem& system = systemOf(fine);
    LevelState& state = stateOf(fine);
    const std::string equations = choiceOf("sa: equations");
    const Enhancement how{option<int>("sa: steps"),
                          equations == "same" ? isNormal() : equations == "normal"};
    Prolongator p = BlockProlongation::of(given, state)->prolongator();
    if (how.steps > 0) {
      p = choiceOf("sa: method") == "ssor"
              ? smoothByIncompleteSsor(p, system, how, option<int>("sa: overlap"))
              : smoothByJacobi(std::move(p), system, how, option<double>("sa: damping factor"));
    }
    BlockProlongation::publish(
        BlockProlongation::create(std::move(p), state, given->getRangeMap(), given->getDomainMap()),
        option<bool>("assemble P"), state, coarse, *this);
  }
};

class IndefiniteRAPFactory : public IndefiniteFactory<TwoLevelFactory> {
 public:
  IndefiniteRAPFactory() : IndefiniteFactory("BlockRAPFactory") {}

  void DeclareInput(Level& fine, Level& coarse) const override {
    inputIndefiniteMatrix(fine);
    Input(coarse, "P");
  }

  void Build(Level& fine, Level& coarse) const override {
    const auto p = Get<RCP<XOperator>>(coarse, "P");
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    const IndefiniteSystem& system = systemOf(fine);
    LevelState& state = stateOf(fine);
    const RCP<BlockProlongation> blocks = BlockProlongation::of(p, state);
    GalerkinProduct product = isNormal() ? normalGalerkinProduct(blocks->prolongator(), system)
                                         : galerkinProduct(blocks->prolongator(), system);
    blocks->compact();
    state.release();

    const RCP<const Map> map = unwrap(p->getDomainMap());
    const RCP<XMatrix> matrix = wrap(toTpetra(product.matrix, {}, map, product.columns, map));
    LevelState::of(coarse).adopt(
        matrix, std::make_shared<IndefiniteSystem>(
                    Numbering(rowMapOf(map), product.columns.ownedStarts()), product.columns,
                    std::move(product.matrix), product.magnitudes));
    Set(coarse, "A", matrix);
  }
};

class IndefiniteSmootherFactory : public IndefiniteFactory<OneLevelFactory> {
 public:
  IndefiniteSmootherFactory() : IndefiniteFactory("BlockSmootherFactory") {}

  void DeclareInput(Level& level) const override { inputIndefiniteMatrix(level); }

  void Build(Level& level) const override {
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    const IndefiniteSystem& system = systemOf(level);
    if (choiceOf("smoother: method") == "chebyshev")
      throw InputError("Chebyshev needs a definite matrix; set \"smoother: method\" to auto");
    const bool single = choiceOf("smoother: precision") == "single" && !isNormal();
    const Precision precision = single ? Precision::single : Precision::full;
    stateOf(level).precision = precision;
    const int sweeps = option<int>("smoother: sweeps");
    setSmoother(level, Teuchos::rcp(new BlockSmoother(
                           Get<RCP<XMatrix>>(level, "A"),
                           isNormal() ? "SSOR on the normal equations" : "block SSOR",
                           isNormal() ? normalStage(system, sweeps)
                                      : sourceStage(system, precision, sweeps))));
  }
};

class PivotingCoarseSolver : public CorrectingSmoother {
 public:
  PivotingCoarseSolver(const RCP<XMatrix>& matrix, const BlockSystem& system, Precision precision,
                       int megabytes)
      : CorrectingSmoother(matrix, "sparse LDL with pivoting"),
        solver(system, precision, megabytes) {}

  void correct(const ConstVector& b, double keep, const Array<double>& x) const override {
    solver.solve(b, keep, x);
  }

  PivotingSolver solver;
};

class PivotingSolverFactory : public IndefiniteFactory<OneLevelFactory> {
 public:
  PivotingSolverFactory() : IndefiniteFactory("DenseSolverFactory") {}

  void DeclareInput(Level& level) const override {
    Input(level, "A");
    mark(level);
  }

  void Build(Level& level) const override {
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    const Precision precision = level.GetLevelID() == 0
                                    ? Precision::full
                                    : LevelState::of(*level.GetPreviousLevel()).precision;
    const auto smoother = Teuchos::rcp(
        new PivotingCoarseSolver(Get<RCP<XMatrix>>(level, "A"), stateOf(level).system(), precision,
                                 option<int>("coarse: max megabytes")));
    if (const int nullity = smoother->solver.nullPivots(); nullity > 0) {
      note(level, "null pivots", nullity);
      const std::string count =
          std::to_string(nullity) + (nullity == 1 ? " null vector" : " null vectors");
      stateOf(level).warnings.push_back(
          level.GetLevelID() == 0
              ? "the matrix is singular, with " + count + ", so a solution is not unique"
              : "the coarse level has " + count +
                    ": the matrix is singular, or coarse functions depend on each other");
    }
    setSmoother(level, smoother);
  }
};

}  // namespace

std::vector<FactoryMaker> indefiniteFactories() {
  const std::vector<std::string> any{"auto", "source", "normal"};
  const auto aggregates = construct<StiffAgglomerationFactory>;
  const auto modes = construct<SmallestModesFactory>;
  return {{"ElementAgglomerationFactory", aggregates, kEquationsOption, any},
          {"ElementAgglomerationFactory", aggregates, "agglomeration: method", {"stiffness"}},
          {"SpectralAggregationFactory", modes, kEquationsOption, any},
          {"SpectralAggregationFactory",
           modes,
           "spectral: problem",
           {"given", "neumann", "dirichlet", "mixed"}},
          {"BlockSaPFactory", construct<EnhancedPFactory>, kEquationsOption, any},
          {"BlockRAPFactory", construct<IndefiniteRAPFactory>, kEquationsOption, any},
          {"BlockSmootherFactory", construct<IndefiniteSmootherFactory>, kEquationsOption, any},
          {"DenseSolverFactory", construct<PivotingSolverFactory>, kEquationsOption, any}};
}

}  // namespace MueLuAMGe
