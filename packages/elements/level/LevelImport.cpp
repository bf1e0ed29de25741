#include "elements/level/LevelImport.hpp"

#include <optional>
#include <utility>

#include "elements/level/ElementSamples.hpp"
#include "elements/level/IndefiniteSystem.hpp"
#include "elements/level/NodeGrouping.hpp"
#include "elements/level/recovery/Positions.hpp"
#include "elements/level/recovery/RecoveredElements.hpp"
#include "elements/level/recovery/RowSample.hpp"
#include "elements/tuning/Tuning.hpp"
#include "parallel/Halo.hpp"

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

enum class Form { diagonal, definite, indefinite };

void makeSystem(const SparseRows& matrix, const Graph& rowsOfNodes, Form form,
                ImportedLevel& level) {
  const CheckedRows& checked = level.rows;
  std::shared_ptr<BlockSystem>& system = level.system = nullptr;
  Numbering numbering(matrix.rows, rowsOfNodes);
  NodeSpace nodes(matrix.rows.comm, numbering.starts);
  std::vector<int> unknownOfColumn =
      numbering.unknownsOf(matrix.columnIds, checked.decoupled, nodes);
  // Single numbers are scaled as they are copied.
  const bool beginsWithDiagonal =
      form == Form::diagonal ||
      (form == Form::definite && checked.isSymmetric && checked.hasPositiveDiagonal &&
       !nodes.comm().any(rowsOfNodes.size() < matrix.rows.size()));
  BlockMatrix blocks =
      beginsWithDiagonal
          ? diagonalBlocks(matrix, numbering, unknownOfColumn, nodes, checked.summary.diagonal)
          : toBlocks(matrix, numbering, unknownOfColumn, nodes, true);
  std::vector<double> magnitudes;
  magnitudes.reserve(matrix.rows.size());
  for (const int row : numbering.rowOfUnknown)
    magnitudes.push_back(std::abs(checked.summary.diagonal[row]));

  if (form == Form::indefinite) {
    const Vector weights = equilibratingWeights(blocks, nodes, magnitudes);
    system =
        std::make_shared<IndefiniteSystem>(std::move(numbering), nodes, std::move(blocks), weights);
  } else {
    system =
        std::make_shared<BlockSystem>(std::move(numbering), std::move(nodes), std::move(blocks),
                                      upload("magnitudes", magnitudes), checked.isSymmetric);
  }
  system->fixed = checked.fixed;
  level.pendingColumns.reset();
  if (beginsWithDiagonal) level.pendingColumns = std::move(unknownOfColumn);
  if (form != Form::diagonal) addCouplings(level, matrix);
}

bool hasNodes(const BlockSystem* system, const Graph& nodes) {
  return system != nullptr &&
         !system->nodes.comm().any(system->numbering.starts != nodes.starts ||
                                   system->numbering.rowOfUnknown != nodes.entries);
}

/// Enters the matrix's structure into the level, and any elements that are found into its rows.
/// The level's system is then that on the points.
void recover(const SparseRows& matrix, const MatrixHints& hints, ImportedLevel& level) {
  CheckedRows& checked = level.rows;
  if (!level.structure) level.structure = findStructure(matrix, checked.fixed, hints);
  const MatrixStructure& structure = *level.structure;
  if (!structure.suitsSprings) return;
  if (!hasNodes(level.system.get(), structure.points))
    makeSystem(matrix, structure.points, Form::definite, level);
  const auto elements = recoverElements(*level.system, structure.vectors);
  if (!elements) return;
  level.recoveredElements = matrix.rows.comm.sum(elements->size());
  checked.elements.emplace(*elements, matrix.rows);
}

Graph findNodes(const SparseRows& matrix, double mergeThreshold, ImportedLevel& level) {
  const CheckedRows& checked = level.rows;
  const std::vector<bool>& fixed = checked.fixed;
  const auto pairs = stiffPairs(matrix, checked.summary.diagonal, fixed, mergeThreshold);
  int joined = 0;
  Graph nodes;
  if (checked.elements) {
    nodes = groupIntoNodes(checked.elements->rows, fixed, pairs, joined);
  } else if (level.structure && level.structure->blockSize > 1) {
    nodes = groupIntoNodes(level.structure->points, fixed, pairs, joined);
  } else {
    nodes = groupIntoNodes(patternOf(matrix), fixed, pairs, joined);
  }
  const std::vector<double> counts = matrix.rows.comm.sum({1.0 * joined, 1.0 * matrix.rows.size()});
  level.joinedShare = counts[0] / counts[1];
  return nodes;
}

}  // namespace

ImportedLevel importLevel(const SparseRows& matrix, const ElementSet* elements,
                          const ImportOptions& options) {
  ImportedLevel level;
  CheckedRows& checked = level.rows;
  if (options.earlier != nullptr) {
    level = std::move(*options.earlier);
    // Cliques and aggregates without elements follow the pattern.
    if (std::exchange(level.lacksZeros, false) && elements == nullptr) level.system = nullptr;
    if (elements != nullptr) {
      level.structure.reset();
      checkElements(matrix.rows, *elements, checked);
    }
  } else {
    checked = options.fromUser ? checkRows(matrix, elements, options.indefinite)
                               : uncheckedRows(matrix, elements);
  }
  if (elements == nullptr && options.hints != nullptr) recover(matrix, *options.hints, level);
  const Graph nodes =
      options.nodes != nullptr ? *options.nodes : findNodes(matrix, options.mergeThreshold, level);
  const bool defers = options.defersCouplings && elements != nullptr && checked.isSymmetric;
  const Form definite = defers ? Form::diagonal : Form::definite;
  if (!hasNodes(level.system.get(), nodes))
    makeSystem(matrix, nodes, options.indefinite ? Form::indefinite : definite, level);
  level.system->fixed = checked.fixed;
  if (auto touching = std::exchange(checked.elements, std::nullopt))
    level.elements = std::make_shared<LocalElements>(std::move(*touching), *level.system);
  if (options.indefinite && options.isolatedLayers > 0) {
    static_cast<IndefiniteSystem&>(*level.system)
        .isolateSignChanges(checked.summary.diagonal, level.elements.get(), options.isolatedLayers);
  }
  return level;
}

ImportedLevel importPlainLevel(const SparseRows& matrix, RowSummary summary,
                               const ElementSet* elements, const MatrixHints& hints) {
  ImportedLevel level{nullptr, nullptr, checkRows(matrix, std::move(summary), false, false)};
  const CheckedRows& checked = level.rows;
  if (!checked.isSymmetric) return level;
  MatrixHints known = hints;
  known.hasElements = elements != nullptr;
  MatrixStructure& structure =
      level.structure.emplace(findStructure(matrix, checked.fixed, std::move(known)));
  const RowSample sample(matrix, checked.fixed);
  const Communicator& comm = matrix.rows.comm;
  const auto count = static_cast<int>(structure.vectors.size());
  if (count == 1) {
    const std::vector<double>& vector = structure.vectors[0];
    const bool isNullButForMass =
        sample.defectOf(vector) < Tuning::Plain::kMostMass &&
        sample.defectOf(vector, RowSample::Sums::negative) < Tuning::Recovery::kSmallDefect;
    level.lacksZeros = structure.blockSize == 1 && (structure.suitsSprings || isNullButForMass) &&
                       (elements == nullptr || areOfOneField(*elements, comm));
    if (level.lacksZeros)
      makeSystem(matrix, inLocalOrder(diagonalGraph(matrix.rows.size()), matrix), Form::definite,
                 level);
  } else if (structure.suitsSprings && sample.isEven(checked.summary.diagonal)) {
    const int axes = usualSize(structure.points, comm);
    if (elements != nullptr && structure.lacksRotations && count == axes && axes <= 3)
      addRotations(matrix, checked.fixed, recoverPositions(matrix, structure, *elements),
                   structure);
    if (!structure.lacksRotations &&
        static_cast<int>(structure.vectors.size()) == axes * (axes + 1) / 2)
      makeSystem(matrix, inLocalOrder(structure.points, matrix), Form::definite, level);
  }
  return level;
}

void addCouplings(ImportedLevel& level, const SparseRows& matrix) {
  const auto columns = std::exchange(level.pendingColumns, std::nullopt);
  if (!columns) return;
  BlockSystem& system = *level.system;
  system.scaled = {};
  if (!system.nodes.comm().any(!system.diagonal.inverse.hasUnitRows())) {
    system.scaled =
        scaledEntries(matrix, system.numbering, *columns, system.nodes,
                      download(withGhosts(system.nodes, system.diagonal.inverse.values)),
                      level.lacksZeros ? kNullEnergy : 0);
    return;
  }
  system.scaled = toBlocks(matrix, system.numbering, *columns, system.nodes, true);
  scaleBothSides(system.scaled, withGhostBlocks(system.diagonal.inverse, system.nodes));
}

}  // namespace MueLuAMGe
