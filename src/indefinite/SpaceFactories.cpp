// The aggregates of an indefinite system, and the functions on them.

#include "elements/coarsening/aggregates/StiffAggregation.hpp"
#include "elements/parallel/TpetraBridge.hpp"
#include "elements/spaces/bases/GivenFunctions.hpp"
#include "elements/spaces/bases/IndefiniteBases.hpp"
#include "indefinite/IndefiniteFactory.hpp"

namespace MueLuAMGe {
namespace {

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
          : "these \"spectral: functions\" need \"Coordinates\", with one row for every "
            "\"number of equations\" unknowns; give them, or choose other functions");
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

}  // namespace

std::vector<FactoryMaker> indefiniteSpaceFactories() {
  return {ifIndefinite<StiffAgglomerationFactory>("ElementAgglomerationFactory"),
          {"ElementAgglomerationFactory",
           construct<StiffAgglomerationFactory>,
           "agglomeration: method",
           {"stiffness"}},
          ifIndefinite<SmallestModesFactory>("SpectralAggregationFactory"),
          {"SpectralAggregationFactory",
           construct<SmallestModesFactory>,
           "spectral: problem",
           {"given", "neumann", "dirichlet", "mixed"}}};
}

}  // namespace MueLuAMGe
