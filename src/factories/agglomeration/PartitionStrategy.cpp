#include "elements/coarsening/partitions/ElementPartition.hpp"
#include "factories/agglomeration/Agglomeration.hpp"

namespace MueLuAMGe {
namespace {

std::vector<GridCell> cellsOfUsersParts(Level& level, const LocalElements& elements) {
  const auto labels = findOn<Teuchos::ArrayRCP<LocalOrdinal>>(level, kElementPartition);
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
std::vector<GridCell> cellsOfElements(const Inputs& in) {
  const std::string grid = "agglomeration: grid";
  if (in.isFinest())
    return cellsInGrid(*in.elements(), parseExtents(grid, in.settings().choice(grid)));
  const auto& cells = in.blocks().cellsOfElements;
  if (!cells) {
    throw InputError(
        "bricks need one coarse element each; set \"coarse elements: type\" to fuzzy or galerkin, "
        "or to local in the method energy-min");
  }
  return *cells;
}

}  // namespace

Agglomerates partitionByOptions(const Inputs& in) {
  const Settings settings = in.settings();
  const LocalElements& elements = *in.elements();
  const std::string method = settings.choice("agglomeration: method");
  PartitionRequest request;
  request.size = settings.onLevel<int>("agglomeration: size");
  request.staggered = method != "factors" && settings.get<bool>("agglomeration: staggered");
  std::optional<GridCell> brick;
  if (method == "face-weights") {
    request.method = PartitionRequest::Method::faceWeights;
  } else if (method == "user" && in.isFinest()) {
    request.method = PartitionRequest::Method::cells;
    request.cells = cellsOfUsersParts(in.level(), elements);
  } else if (method == "bricks") {
    brick = parseExtents("agglomeration: brick", settings.choice("agglomeration: brick"));
  } else if (method == "factors") {
    const std::string name = "agglomeration: factors";
    const Factor factor = factorOfLevel(name, settings.choice(name), settings.level());
    brick = factor.brick;
    if (factor.elements > 0) request.size = factor.elements;
  }
  if ((method == "stars" || method == "factors") && !brick && request.size == 0) {
    request.method = PartitionRequest::Method::stars;
    request.unknowns = settings.onLevel<int>("agglomeration: star unknowns");
    request.allowSingle = in.isFinest();
  }
  if (brick) {
    request.method = PartitionRequest::Method::cells;
    request.cells = cellsOfElements(in);
    for (GridCell& cell : request.cells) {
      for (int& index : cell) index += settings.get<int>("agglomeration: brick offset");
    }
    groupIntoBricks(request.cells, *brick);
  }
  return partitionElements(elements, request);
}

}  // namespace MueLuAMGe
