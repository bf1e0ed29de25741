#pragma once

#include <optional>

#include "cycle/SplitMatrix.hpp"
#include "elements/level/LocalElements.hpp"
#include "elements/level/Scaling.hpp"
#include "factories/KeptSetup.hpp"

namespace MueLuAMGe {

/// The name under which the finest level holds the user's aggregate of each row.
constexpr const char* kAggregateLabels = "AggregateLabels";

/// What the entry point knows about a whole set-up, and factories may use to save work.
struct SetupHints {
  bool assembleProlongators = true;
  int maxLevels = std::numeric_limits<int>::max();
  GlobalIndex maxCoarseSize = 0;
  std::shared_ptr<KeptSetup> kept = std::make_shared<KeptSetup>();

  bool isCoarsest(int level, std::size_t rows) const {
    return level + 1 >= maxLevels || static_cast<GlobalIndex>(rows) <= maxCoarseSize;
  }
};

/// What the factories share on one level: its matrix in blocks and its elements, each made once
/// and on demand. It lives on the MueLu level, so XML needs no wiring for it.
class LevelState {
 public:
  static LevelState& of(Level& level);

  /// The state, bound to the level's matrix. The finer level's set-up data is freed. Collective.
  static LevelState& of(Level& level, const RCP<XMatrix>& matrix);

  /// Called whenever MueLu plans a set-up of the level, since its values may have changed.
  static void startOver(Level& level);

  /// Frees all that only the set-up needs.
  void release();
  void releaseElements();

  /// Spares the next level the conversion of a matrix that was made in blocks.
  void adopt(const RCP<XMatrix>& matrix, std::shared_ptr<const BlockSystem> system);
  void adopt(ElementSet elements) { given_ = std::move(elements); }

  // All of these are collective.
  const BlockSystem& system() const { return *system_; }
  bool hasElements() const { return given_.has_value() || elements_ != nullptr; }
  const LocalElements& elements();
  std::shared_ptr<const Scaling> scaling();
  std::shared_ptr<const SplitMatrix> splitMatrix();

  /// What this level keeps between set-ups; null unless the user reuses at least that much.
  KeptLevel* kept(Reuse least) const {
    return hints.kept->reuse >= least ? &hints.kept->levels[number_] : nullptr;
  }

  /// The agglomerates of the last set-up, if they are reused and the level is connected as it was;
  /// otherwise those that `make` returns.
  RCP<const Agglomerates> keptOrMade(const std::function<Agglomerates()>& make);

  /// The nodes that agglomerates refer to.
  const NodeSpace& space() { return hasElements() ? elements().space : system_->nodes; }

  /// The level's smooth vectors as scaled solutions: `nullspace`, or else a constant per equation.
  std::vector<Vector> smoothVectors() const;

  SetupHints hints;
  Precision precision = Precision::single;
  double mergeThreshold = 1;         ///< of stiffPairs(); takes effect when the matrix is bound
  RCP<const MultiVector> nullspace;  ///< the user's, or what the finer level made of it
  bool basesSpanNullspace = false;
  double finestNonzeros = 0;
  double nonzerosSoFar = 0;  ///< of this level and the finer ones

  // What remains for reports.
  std::map<std::string, double> figures;
  std::vector<std::string> warnings;
  std::vector<GlobalIndex> firstCoarseIdOfRow;  ///< of the row's agglomerate, or -1
  std::vector<int> modesOfRow;

 private:
  void bind(Level& level, const RCP<XMatrix>& matrix);

  int number_ = 0;
  RCP<XMatrix> matrix_;
  std::optional<ElementSet> given_;
  std::shared_ptr<const BlockSystem> system_;
  std::shared_ptr<const LocalElements> elements_;
  std::shared_ptr<const Scaling> scaling_;
  std::shared_ptr<const SplitMatrix> split_;
};

}  // namespace MueLuAMGe
