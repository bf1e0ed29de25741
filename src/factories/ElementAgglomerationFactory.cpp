#include "elements/coarsening/aggregates/NodeAggregation.hpp"
#include "elements/coarsening/partitions/ElementPartition.hpp"
#include "factories/Factories.hpp"

namespace MueLuAMGe {
namespace {

/// With P smoothed, a coarse matrix has so many times more ghosts for as much boundary.
constexpr double kReachOfCoarseRows = 5;

std::vector<GridCell> cellsOfUsersParts(Level& level, const LocalElements& elements) {
  using Labels = Teuchos::ArrayRCP<LocalOrdinal>;
  const char* name = "Element partition";
  const Labels labels = level.IsAvailable(name) ? level.Get<Labels>(name) : Labels();
  elements.space.comm().throwIfAny(
      labels.size() == givenElementCount(elements)
          ? ""
          : "the \"Element partition\" in the \"user data\" has " + std::to_string(labels.size()) +
                " entries for " + std::to_string(givenElementCount(elements)) +
                " elements; give one for each, or choose another \"agglomeration: method\"");
  std::vector<GridCell> cells;
  for (const LocalOrdinal label : labels()) cells.push_back({static_cast<int>(label), 0, 0});
  return cells;
}

}  // namespace

std::vector<GridCell> cellsOfElements(Level& level, const LocalElements& elements,
                                      const std::string& grid) {
  if (level.GetLevelID() == 0)
    return cellsInGrid(elements, parseExtents("agglomeration: grid", grid));
  if (!level.IsAvailable(kElementCells)) {
    throw InputError(
        "bricks need one coarse element each; set \"coarse elements: type\" to fuzzy or galerkin, "
        "or to local in the method energy-min");
  }
  return *level.Get<RCP<std::vector<GridCell>>>(kElementCells);
}

PartitionRequest ElementAgglomerationFactory::partitionRequest(
    Level& level, const LocalElements& elements) const {
  const auto method = option<std::string>("agglomeration: method");
  const bool finest = level.GetLevelID() == 0;
  PartitionRequest request;
  request.size = optionOn<int>(level, "agglomeration: size");
  request.staggered = option<bool>("agglomeration: staggered");
  if (method == "face-weights") {
    request.method = PartitionRequest::Method::faceWeights;
  } else if (method == "bricks") {
    request.method = PartitionRequest::Method::cells;
    const std::string brick = "agglomeration: brick";
    request.cells = cellsOfElements(level, elements, option<std::string>("agglomeration: grid"));
    groupIntoBricks(request.cells, parseExtents(brick, option<std::string>(brick)));
  } else if (method == "user" && finest) {
    request.method = PartitionRequest::Method::cells;
    request.cells = cellsOfUsersParts(level, elements);
  }
  return request;
}

void ElementAgglomerationFactory::DeclareInput(Level& level) const { inputMatrix(level); }

void ElementAgglomerationFactory::Build(Level& level) const {
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  LevelState& state = stateOf(level);
  if (!state.hasElements() && level.GetLevelID() > 0 &&
      !LevelState::of(*level.GetPreviousLevel()).basesSpanNullspace) {
    throw InputError("level " + std::to_string(level.GetLevelID()) +
                     " has no elements; list a FuzzyElementFactory under the "
                     "\"TransferFactories\" of the factory that makes its matrix");
  }
  const bool byNodes = option<std::string>("agglomeration: method") == "nodes";
  if (!byNodes && !state.hasElements())
    throw InputError("this method needs element matrices; give them, or use the method spectral");
  AggregateShape shape{optionOn<int>(level, "agglomeration: radius"),
                       option<int>("agglomeration: max unknowns")};
  if (level.GetLevelID() > 0) shape.fewGhosts *= kReachOfCoarseRows;
  const RCP<const Agglomerates> agglomerates = state.keptOrMade([&] {
    if (!byNodes)
      return partitionElements(state.elements(), partitionRequest(level, state.elements()));
    return state.hasElements() ? aggregateNodes(state.elements(), state.system(), shape)
                               : aggregateNodes(state.system(), shape);
  });
  note(level, "agglomerates", state.system().nodes.comm().sum(agglomerates->size()));
  Set(level, "Agglomerates", agglomerates);
}

}  // namespace MueLuAMGe
