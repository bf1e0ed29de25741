#pragma once

// Aggregates that need no eigenproblem, and the test that tells. All calls are collective.

#include "cycle/SplitMatrix.hpp"
#include "elements/coarsening/aggregates/StrongCouplings.hpp"

namespace MueLuAMGe {

/// A level without elements, with what its test shares with its coarsening and its smoother.
class PlainLevel {
 public:
  enum class Place { finest, coarse, belowFailures };

  /// `vectors` are its smooth ones, as scaled solutions.
  PlainLevel(std::shared_ptr<const BlockSystem> system, std::vector<Vector> vectors, Place place);

  /// Aggregates whose smooth vectors hold all that relaxation leaves on them, or none if too many
  /// do not. The few others are taken apart, and so keep all their modes.
  const std::optional<Graph>& aggregates() const;

  /// Of the next level. Failures may go on failing there.
  Place placeOfNext() const { return hasFailures_ ? Place::belowFailures : Place::coarse; }

  const std::vector<Vector>& vectors() const { return vectors_; }

  const StrongCouplings& couplings() const { return couplings_; }

  std::shared_ptr<const SplitMatrix> splitMatrix(Precision precision) const;

 private:
  struct Noise {
    Vector before;  ///< the last sweep
    Vector last;
  };

  Noise relaxedNoise() const;
  std::optional<Graph> testedAggregates() const;
  std::optional<Graph> withoutFailures(const Graph& aggregates, const Noise& relaxed) const;

  std::shared_ptr<const BlockSystem> system_;
  std::vector<Vector> vectors_;
  Place place_;
  StrongCouplings couplings_;
  mutable bool hasFailures_ = false;
  mutable std::optional<std::optional<Graph>> aggregates_;  ///< once they have been asked for
  mutable std::shared_ptr<const SplitMatrix> split_;
};

}  // namespace MueLuAMGe
