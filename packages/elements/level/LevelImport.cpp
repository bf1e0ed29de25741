#include "elements/level/LevelImport.hpp"

#include <optional>

#include "elements/level/IndefiniteSystem.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "elements/level/NodeGrouping.hpp"

namespace MueLuAMGe {
namespace {

/// A coarse matrix is taken as it is.
CheckedRows uncheckedRows(const SparseRows& matrix, const ElementSet* elements) {
  CheckedRows rows;
  rows.summary = summarizeRows(matrix);
  rows.fixed = rows.decoupled = std::vector<bool>(matrix.rows.size(), false);
  rows.isSymmetric = hasSymmetricValues(matrix, rows.summary);
  if (elements != nullptr) rows.elements.emplace(*elements, matrix.rows);
  return rows;
}

/// For each row, the rows in its pattern; -1 for those of other ranks.
Graph patternOf(const SparseRows& matrix) {
  const std::vector<int> rowOfColumn = matrix.rows.rowsOf(matrix.columnIds);
  Graph pattern{{matrix.starts.begin(), matrix.starts.end()},
                largeVector<int>(matrix.starts.back())};
  forEachRow("copy pattern", matrix, [&](int row) {
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      pattern.entries[k] = rowOfColumn[matrix.columns[k]];
  });
  return pattern;
}

}  // namespace

ImportedLevel importLevel(const SparseRows& matrix, const ElementSet* elements,
                          const ImportOptions& options) {
  const RowMap& rows = matrix.rows;
  auto [summary, decoupled, fixed, touching, isSymmetric, warnings] =
      options.fromUser ? checkRows(matrix, elements, options.indefinite)
                       : uncheckedRows(matrix, elements);
  ImportedLevel level{nullptr, nullptr, std::move(warnings)};
  Graph rowsOfNodes;
  if (options.nodes == nullptr) {
    const auto pairs = stiffPairs(matrix, summary.diagonal, fixed, options.mergeThreshold);
    int joined = 0;
    rowsOfNodes = touching ? groupIntoNodes(touching->rows, fixed, pairs, joined)
                           : groupIntoNodes(patternOf(matrix), fixed, pairs, joined);
    const std::vector<double> counts = rows.comm.sum({1.0 * joined, 1.0 * rows.size()});
    level.joinedShare = counts[0] / counts[1];
  }
  Numbering numbering(rows, options.nodes != nullptr ? *options.nodes : rowsOfNodes);
  NodeSpace nodes(rows.comm, numbering.starts);
  const std::vector<int> unknownOfColumn = numbering.unknownsOf(matrix.columnIds, decoupled, nodes);
  BlockMatrix blocks = toBlocks(matrix, numbering, unknownOfColumn, nodes, true);
  std::vector<double> magnitudes;
  magnitudes.reserve(rows.size());
  for (const int row : numbering.rowOfUnknown)
    magnitudes.push_back(std::abs(summary.diagonal[row]));

  std::shared_ptr<BlockSystem> system;
  std::shared_ptr<IndefiniteSystem> indefinite;
  if (options.indefinite) {
    const Vector weights = equilibratingWeights(blocks, nodes, magnitudes);
    system = indefinite =
        std::make_shared<IndefiniteSystem>(std::move(numbering), nodes, std::move(blocks), weights);
  } else {
    system =
        std::make_shared<BlockSystem>(std::move(numbering), std::move(nodes), std::move(blocks),
                                      upload("magnitudes", magnitudes), isSymmetric);
  }
  system->fixed = std::move(fixed);
  level.system = system;
  if (touching) level.elements = std::make_shared<LocalElements>(std::move(*touching), *system);
  if (indefinite && options.isolatedLayers > 0)
    indefinite->isolateSignChanges(summary.diagonal, level.elements.get(), options.isolatedLayers);
  return level;
}

}  // namespace MueLuAMGe
