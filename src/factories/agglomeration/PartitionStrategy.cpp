#include "elements/coarsening/partitions/ElementPartition.hpp"
#include "elements/coarsening/partitions/Factors.hpp"
#include "factories/agglomeration/Agglomeration.hpp"

namespace MueLuAMGe {
namespace {

std::vector<GridCell> cellsOfUsersParts(Level& level, const LocalElements& elements) {
  const auto labels = findOn<Teuchos::ArrayRCP<LocalOrdinal>>(level, "Element partition");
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

/// On the finest level, those of the "agglomeration: grid".
std::vector<GridCell> cellsOfElements(Level& level, const Settings& settings,
                                      const LocalElements& elements) {
  const std::string grid = "agglomeration: grid";
  if (level.GetLevelID() == 0)
    return cellsInGrid(elements, parseExtents(grid, settings.choice(grid)));
  if (!level.IsAvailable(kElementCells)) {
    throw InputError(
        "bricks need one coarse element each; set \"coarse elements: type\" to fuzzy or galerkin, "
        "or to local in the method energy-min");
  }
  return *level.Get<RCP<std::vector<GridCell>>>(kElementCells);
}

}  // namespace

Agglomerates partitionByOptions(Level& level, const Settings& settings,
                                const LocalElements& elements) {
  const std::string method = settings.choice("agglomeration: method");
  const bool finest = level.GetLevelID() == 0;
  PartitionRequest request;
  request.size = settings.onLevel<int>("agglomeration: size");
  request.staggered = method != "factors" && settings.get<bool>("agglomeration: staggered");
  std::optional<GridCell> brick;
  if (method == "face-weights") {
    request.method = PartitionRequest::Method::faceWeights;
  } else if (method == "user" && finest) {
    request.method = PartitionRequest::Method::cells;
    request.cells = cellsOfUsersParts(level, elements);
  } else if (method == "bricks") {
    brick = parseExtents("agglomeration: brick", settings.choice("agglomeration: brick"));
  } else if (method == "factors") {
    const std::string name = "agglomeration: factors";
    const Factor factor = factorOfLevel(name, settings.choice(name), level.GetLevelID());
    brick = factor.brick;
    if (factor.elements > 0) request.size = factor.elements;
  }
  if ((method == "stars" || method == "factors") && !brick && request.size == 0) {
    request.method = PartitionRequest::Method::stars;
    request.unknowns = settings.onLevel<int>("agglomeration: star unknowns");
    request.allowSingle = finest;
  }
  if (brick) {
    request.method = PartitionRequest::Method::cells;
    request.cells = cellsOfElements(level, settings, elements);
    for (GridCell& cell : request.cells) {
      for (int& index : cell) index += settings.get<int>("agglomeration: brick offset");
    }
    groupIntoBricks(request.cells, *brick);
  }
  return partitionElements(elements, request);
}

}  // namespace MueLuAMGe
