#include "elements/level/LevelImport.hpp"

#include <optional>

#include "elements/level/IndefiniteSystem.hpp"
#include "elements/level/MatrixChecks.hpp"
#include "elements/level/NodeGrouping.hpp"

namespace MueLuAMGe {
namespace {

/// Without elements, only so great a dominance tells a penalty from an unknown in odd units.
constexpr double kSurePenalty = 1e12;

/// A penalty dwarfs both the rest of its row and what the elements put on the diagonal.
bool hasPenalty(double diagonal, double offDiagonal, double elementDiagonal) {
  constexpr double kDominance = 1e3;
  return std::abs(diagonal) > kDominance * std::max(offDiagonal, std::abs(elementDiagonal));
}

/// An indefinite diagonal may vanish, so the elements' is judged by the size of the whole row.
std::string compareByRowSize(const RowMap& rows, RowSummary summary,
                             std::vector<double> elementDiagonal, const std::vector<bool>& fixed) {
  for (int row = 0; row < rows.size(); ++row) {
    const double difference = std::abs(elementDiagonal[row] - summary.diagonal[row]);
    summary.diagonal[row] = std::abs(summary.diagonal[row]) + summary.offDiagonal[row];
    elementDiagonal[row] = summary.diagonal[row] + difference;
  }
  return compareWithElements(rows, summary, elementDiagonal, fixed);
}

/// For each row, the rows in its pattern; -1 for those of other ranks.
Graph patternOf(const SparseRows& matrix) {
  std::vector<int> rowOfColumn;
  rowOfColumn.reserve(matrix.columnIds.size());
  for (const GlobalIndex id : matrix.columnIds) rowOfColumn.push_back(matrix.rows.rowOf(id));
  Graph pattern{{matrix.starts.begin(), matrix.starts.end()},
                std::vector<int>(matrix.starts.back())};
  for (std::size_t k = 0; k < pattern.entries.size(); ++k)
    pattern.entries[k] = rowOfColumn[matrix.columns[k]];
  return pattern;
}

}  // namespace

ImportedLevel importLevel(const SparseRows& matrix, const ElementSet* elements,
                          const ImportOptions& options) {
  const bool fromUser = options.fromUser;
  const RowMap& rows = matrix.rows;
  const RowSummary summary = summarizeRows(matrix);
  if (fromUser) requireUsableRows(matrix, summary, !options.indefinite);

  // A row with only a diagonal entry may have kept its column; dropping that restores symmetry.
  std::vector<bool> decoupled(rows.size());
  for (int row = 0; row < rows.size(); ++row)
    decoupled[row] = fromUser && summary.offDiagonal[row] == 0;
  std::vector<bool> fixed = decoupled;
  for (int row = 0; fromUser && elements == nullptr && row < rows.size(); ++row) {
    if (std::abs(summary.diagonal[row]) > kSurePenalty * summary.offDiagonal[row])
      fixed[row] = true;
  }

  ImportedLevel level;
  std::optional<TouchingElements> touching;
  if (elements != nullptr) touching.emplace(*elements, rows);
  if (touching && fromUser) {
    const std::vector<double> diagonal = touching->diagonal(rows.size());
    for (int row = 0; row < rows.size(); ++row) {
      if (hasPenalty(summary.diagonal[row], summary.offDiagonal[row], diagonal[row]))
        fixed[row] = true;
    }
    level.warning = options.indefinite ? compareByRowSize(rows, summary, diagonal, fixed)
                                       : compareWithElements(rows, summary, diagonal, fixed);
  }

  const auto findNodes = [&] {
    const auto pairs = stiffPairs(matrix, summary.diagonal, fixed, options.mergeThreshold);
    return touching ? groupIntoNodes(touching->rows, fixed, pairs)
                    : groupIntoNodes(patternOf(matrix), fixed, pairs);
  };
  Numbering numbering(rows, options.nodes != nullptr ? *options.nodes : findNodes());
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
    system = std::make_shared<BlockSystem>(std::move(numbering), std::move(nodes),
                                           std::move(blocks), upload("magnitudes", magnitudes));
  }
  system->fixed = std::move(fixed);
  if (fromUser) requireSymmetry(*system);
  level.system = system;
  if (touching) level.elements = std::make_shared<LocalElements>(std::move(*touching), *system);
  if (indefinite && options.isolatedLayers > 0)
    indefinite->isolateSignChanges(summary.diagonal, level.elements.get(), options.isolatedLayers);
  return level;
}

}  // namespace MueLuAMGe
