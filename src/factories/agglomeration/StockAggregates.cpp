#include "factories/agglomeration/StockAggregates.hpp"

#include <MueLu_AmalgamationFactory.hpp>

#include "elements/coarsening/PatchElements.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

using Amalgamation = MueLu::AmalgamationFactory<Scalar, LocalOrdinal, GlobalOrdinal, Node>;

/// The local number of each row's vertex in `vertices`, or -1.
std::vector<int> vertexOfRows(const XMatrix& matrix, const XMap& vertices) {
  using StridedMap = Xpetra::StridedMap<LocalOrdinal, GlobalOrdinal, Node>;
  const int size = matrix.GetFixedBlockSize();
  const GlobalOrdinal offset =
      size > 1 ? dynamic_cast<const StridedMap&>(*matrix.getRowMap("stridedMaps")).getOffset() : 0;
  const RCP<const XMap> rows = matrix.getRowMap();
  std::vector<int> vertexOf(localSize(*rows));
  for (int row = 0; row < static_cast<int>(vertexOf.size()); ++row) {
    vertexOf[row] = vertices.getLocalElement(Amalgamation::DOFGid2NodeId(
        rows->getGlobalElement(row), size, offset, rows->getIndexBase()));
  }
  return vertexOf;
}

/// Numbers labels in the order in which they first come.
template <class Label>
int numberOf(std::map<Label, int>& numbers, const Label& label) {
  return numbers.try_emplace(label, static_cast<int>(numbers.size())).first->second;
}

}  // namespace

RCP<XAggregates> toStockAggregates(const std::vector<int>& labelOfRow, const XMatrix& matrix) {
  RCP<const XMap> vertices = matrix.getColMap();  // as in MueLu's own graphs
  if (matrix.GetFixedBlockSize() > 1) {
    Teuchos::Array<LocalOrdinal> unused;
    Amalgamation::AmalgamateMap(*matrix.getColMap(), matrix, vertices, unused);
  }
  const auto aggregates = Teuchos::rcp(new XAggregates(vertices));
  const auto aggregateOf = aggregates->GetVertex2AggIdNonConst()->getDataNonConst(0);
  const auto owners = aggregates->GetProcWinnerNonConst()->getDataNonConst(0);
  const std::vector<int> vertexOf = vertexOfRows(matrix, *vertices);
  std::map<int, int> numbers;
  for (std::size_t row = 0; row < labelOfRow.size(); ++row) {
    const int vertex = vertexOf[row];
    if (labelOfRow[row] < 0 || vertex < 0 || aggregateOf[vertex] >= 0) continue;
    aggregates->SetIsRoot(vertex, numbers.count(labelOfRow[row]) == 0);
    aggregateOf[vertex] = numberOf(numbers, labelOfRow[row]);
    owners[vertex] = vertices->getComm()->getRank();
  }
  aggregates->SetNumAggregates(static_cast<int>(numbers.size()));
  aggregates->AggregatesCrossProcessors(false);
  return aggregates;
}

std::vector<int> agglomerateOfRows(const Agglomerates& agglomerates, const BlockSystem& system) {
  const Numbering& numbering = system.numbering;
  std::vector<int> labels(numbering.rows.size(), -1);
  for (int patch = 0; patch < agglomerates.size(); ++patch) {
    for (const int node : agglomerates.nodes[patch]) {
      if (node >= system.nodes.owned()) continue;
      for (int i = numbering.starts[node]; i < numbering.starts[node + 1]; ++i)
        labels[numbering.rowOfUnknown[i]] = patch;
    }
  }
  return labels;
}

Agglomerates fromStockAggregates(const XAggregates& aggregates, const BlockForm& blocks,
                                 const LocalElements* elements) {
  const BlockSystem& system = blocks.system();
  const Numbering& numbering = system.numbering;
  const auto aggregateOf = aggregates.GetVertex2AggId()->getData(0);
  const auto owners = aggregates.GetProcWinner()->getData(0);
  const std::vector<int> vertexOf = vertexOfRows(*blocks.matrix(), *aggregates.GetMap());
  std::map<std::pair<int, int>, int> numbers;  // an aggregate that crosses ranks is cut there
  std::vector<int> patchOf(system.nodes.owned(), -1);
  for (int node = 0; node < system.nodes.owned(); ++node) {
    for (int i = numbering.starts[node]; patchOf[node] < 0 && i < numbering.starts[node + 1]; ++i) {
      const int row = numbering.rowOfUnknown[i];
      const int vertex = vertexOf[row];
      if (vertex >= 0 && aggregateOf[vertex] >= 0 && (system.fixed.empty() || !system.fixed[row]))
        patchOf[node] = numberOf(numbers, {owners[vertex], aggregateOf[vertex]});
    }
  }
  Graph patches = membersOf(patchOf, static_cast<int>(numbers.size()));
  if (elements == nullptr) return {std::move(patches), {}, {}};
  return withElements(std::move(patches), *elements, Splitting::shared);
}

}  // namespace MueLuAMGe
