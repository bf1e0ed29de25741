#pragma once

// What BlockFormFactory makes of a level's "A", and of the elements and vectors given with it.

#include "elements/level/IndefiniteSystem.hpp"
#include "elements/level/Scaling.hpp"
#include "elements/spaces/prolongators/Prolongator.hpp"
#include "factories/MueLuTypes.hpp"
#include "kernels/sparse/SlicedEll.hpp"

namespace MueLuAMGe {

// Its outputs. It reads the last two under the same names, from no factory: on the finest level
// the user's Elements and "Nullspace", and below it an ElementSet and a MultiVector.
constexpr const char* kBlocks = "Blocks";
constexpr const char* kElements = "Elements";
constexpr const char* kSmoothVectors = "Smooth vectors";

/// Spares it the conversion of a coarse matrix that was made in blocks.
void leaveGalerkinProduct(Level& level, const RCP<XMatrix>& matrix, GalerkinProduct product);
/// Null unless one was left for this very matrix. The level lets go of it.
RCP<GalerkinProduct> takeGalerkinProduct(Level& level, const RCP<XMatrix>& matrix);

/// Its options for one level. The factories that own them enter them as they declare "Blocks",
/// which is before any is built.
struct BlockRule {
  double joinThreshold = 1;            ///< as in ImportOptions
  double smoothersJoinThreshold = -1;  ///< goes before that, unless it is negative
  bool recoversElements = false;
  bool indefinite = false;
  int isolatedLayers = 0;
  Precision precision = Precision::single;
};

inline BlockRule& blockRuleOf(Level& level) {
  return slotOn<BlockRule>(level, "MueLuAMGe block rule");
}

/// A level's matrix in the forms that the factories work on. All calls are collective.
class BlockForm {
 public:
  BlockForm(RCP<XMatrix> matrix, std::shared_ptr<const BlockSystem> system, const BlockRule& rule);

  const RCP<XMatrix>& matrix() const { return matrix_; }
  const BlockSystem& system() const { return *system_; }
  const Communicator& comm() const { return system_->nodes.comm(); }
  /// The same system; null unless "system: equations" allows an indefinite one.
  const IndefiniteSystem* indefinite() const { return indefinite_; }
  Precision precision() const { return precision_; }

  /// Made when first asked for. It outlives this.
  std::shared_ptr<const Scaling> scaling() const;

  /// The nodes that agglomerates refer to.
  const NodeSpace& space(const LocalElements* elements) const {
    return elements != nullptr ? elements->space : system_->nodes;
  }

  /// Smooth vectors on this rank's rows: the given ones, or else a constant for each equation.
  std::vector<std::vector<double>> onRows(const MultiVector* given) const;
  /// The same as scaled solutions.
  std::vector<Vector> scaledVectors(const MultiVector* given) const;

 private:
  RCP<XMatrix> matrix_;
  std::shared_ptr<const BlockSystem> system_;
  const IndefiniteSystem* indefinite_;
  Precision precision_;
  mutable std::shared_ptr<const Scaling> scaling_;
};

/// The columns of the user's null space, which is checked against the matrix. Collective.
std::vector<std::vector<double>> checkedNullspace(const MultiVector& given, const XMatrix& matrix);

/// The user's elements on the finest level, if any rank has some. Collective.
std::optional<ElementSet> userElements(Level& level, const Communicator& comm);

}  // namespace MueLuAMGe
