#pragma once

// The outputs of NodeBlockFactory.

#include "elements/coarsening/Agglomerates.hpp"
#include "elements/level/IndefiniteSystem.hpp"
#include "elements/level/Scaling.hpp"
#include "factories/MueLuTypes.hpp"
#include "kernels/sparse/SlicedEll.hpp"
#include "plan/Plan.hpp"

namespace MueLuAMGe {

// It takes the last two from the level under the same names: on the finest the user's Elements and
// "Nullspace", and below it the CoarseElements and SmoothVectors that the finer level has made.
constexpr const char* kBlocks = "Blocks";
constexpr const char* kElements = "Elements";
constexpr const char* kSmoothVectors = "Smooth vectors";

struct CoarseElements {
  ElementSet set;
  std::optional<std::vector<GridCell>> cells;  ///< of each, if they were parts of a partition
};

struct SmoothVectors {
  RCP<const MultiVector> vectors;  ///< null where there are none
  /// The basis functions that stand behind the unknowns reach so far that elements are of no use.
  bool areWide = false;
  RCP<const BlockSystem> mass = {};  ///< of those functions, if they are modes that need it
  std::optional<PlainLevel::Place> plain = {};  ///< if the finest level has needed no elements
};

/// Frees both on a coarse level.
inline void dropInheritance(Level& level) {
  if (level.IsAvailable(kElements)) level.Set(kElements, RCP<const CoarseElements>());
  if (level.IsAvailable(kSmoothVectors)) level.Set(kSmoothVectors, RCP<const SmoothVectors>());
}

/// How much of a set-up is kept for the next; each holds those before it.
enum class Reuse { nothing, bases, prolongator };

/// A level's matrix in the forms that the factories work on. All calls are collective.
class BlockForm {
 public:
  /// `options` are those of the NodeBlockFactory.
  BlockForm(RCP<XMatrix> matrix, std::shared_ptr<const BlockSystem> system,
            const Settings& options);

  const RCP<XMatrix>& matrix() const { return matrix_; }
  const BlockSystem& system() const { return *system_; }
  const Communicator& comm() const { return system_->nodes.comm(); }
  /// The same system; null unless "system: equations" allows an indefinite one.
  const IndefiniteSystem* indefinite() const { return indefinite_; }

  /// Made when first asked for. It outlives this.
  std::shared_ptr<const Scaling> scaling() const;

  /// The nodes that agglomerates refer to.
  const NodeSpace& space(const LocalElements* elements) const {
    return elements != nullptr ? elements->space : system_->nodes;
  }

  /// As smoothVectorsOnRows() gives them, and as scaled solutions.
  HostVectors onRows(const MultiVector* given) const;
  std::vector<Vector> scaledVectors(const MultiVector* given) const {
    return scaledSmoothVectors(onRows(given), *system_);
  }

  Precision precision;
  Reuse reuse;
  bool isNumberedAsBefore = false;  ///< so what was kept from the last set-up fits
  LevelLimits limits;
  std::shared_ptr<const PlainLevel> plain;  ///< on and below a finest level that needs no elements
  std::optional<std::vector<GridCell>> cellsOfElements;  ///< as in CoarseElements

 private:
  RCP<XMatrix> matrix_;
  std::shared_ptr<const BlockSystem> system_;
  const IndefiniteSystem* indefinite_;
  mutable std::shared_ptr<const Scaling> scaling_;
};

}  // namespace MueLuAMGe
