#include "elements/spaces/bases/GivenFunctions.hpp"
#include "elements/spaces/bases/IndefiniteBases.hpp"
#include "factories/bases/Strategies.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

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

std::vector<Vector> givenFunctions(const BasisInputs& in) {
  const std::string kind = in.settings.choice("spectral: functions");
  if (kind == "none") return {};
  if (kind == "nullspace") return in.blocks.scaledVectors(in.vectors);
  const BlockSystem& system = in.blocks.system();
  const int perNode = in.blocks.matrix()->GetFixedBlockSize();
  if (kind == "constant")
    return inComponents({std::vector<double>(system.numbering.rows.size(), 1)}, perNode, system);
  const Positions positions = positionsOn(in.level, system, perNode);
  if (kind == "linear") return inComponents(linearFunctions(positions), perNode, system);
  const auto wavenumber = in.settings.get<double>("spectral: wavenumber");
  if (wavenumber == 0) throw InputError("plane waves need a \"spectral: wavenumber\"; set it");
  const int directions = in.settings.get<int>("spectral: directions");
  return inComponents(planeWaves(positions, wavenumber, directions), perNode, system);
}

ModeSelection selectionBy(const Settings& settings, const char* threshold) {
  const std::string rule = settings.choice("spectral: selection");
  if (rule != "threshold" && rule != "fixed")
    throw InputError("for an indefinite system \"spectral: selection\" is threshold or fixed");
  return {rule == "fixed" ? 0 : settings.get<double>(threshold),
          settings.get<int>("spectral: min modes"), settings.get<int>("spectral: max modes")};
}

SpaceRecipe chosenSpace(const BasisInputs& in, bool fromElements) {
  const std::string problem = in.settings.choice("spectral: problem");
  SpaceRecipe space;
  space.given = givenFunctions(in);
  if (problem == "auto" || problem == "neumann" || (problem == "mixed" && space.given.empty()))
    space.neumann = selectionBy(in.settings, "spectral: threshold");
  if (problem == "dirichlet" || problem == "mixed")
    space.dirichlet = selectionBy(in.settings, "spectral: dirichlet threshold");
  space.overlap = in.settings.get<int>("spectral: overlap");
  space.squared = in.settings.isNormal();
  if (in.settings.get<bool>("spectral: add nullspace") || (space.neumann && !fromElements) ||
      (problem == "given" && space.given.empty())) {
    for (const Vector& vector : in.blocks.scaledVectors(in.vectors)) space.given.push_back(vector);
  }
  return space;
}

}  // namespace

LocalBases indefiniteBases(const BasisInputs& in) {
  if (in.agglomerates == nullptr) selectionBy(in.settings, "spectral: threshold");  // refuses
  const Agglomerates& aggregates = *in.agglomerates;
  const bool fromElements =
      !in.blocks.comm().any(in.elements == nullptr || !aggregates.weights.empty() ||
                            aggregates.elements.size() != aggregates.size());
  LocalBases bases;
  bases.vectors =
      coarseFunctions(aggregates, *in.blocks.indefinite(), fromElements ? in.elements : nullptr,
                      chosenSpace(in, fromElements));
  return bases;
}

}  // namespace MueLuAMGe
