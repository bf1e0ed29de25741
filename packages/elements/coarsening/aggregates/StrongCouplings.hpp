#pragma once

#include <cmath>

#include "elements/level/BlockSystem.hpp"
#include "elements/tuning/Tuning.hpp"
#include "kernels/Prefetch.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// A level as a network of its nodes. A scalar one has the conductances -v_i a_ij v_j, for its
/// smooth vector v; any other has the sizes of its blocks and vectors in their place. These values
/// decide patterns, so the host reads them. The system must outlive this.
class StrongCouplings {
 public:
  /// The vectors are scaled solutions. Collective.
  StrongCouplings(const BlockSystem& system, const std::vector<Vector>& vectors, bool isFinest);

  /// Whether there is one vector, and one unknown to a node. All that follows but the aggregates is
  /// for such a level.
  bool isScalar() const { return isScalar_; }

  bool isOfHighOrder() const { return isOfHighOrder_; }

  /// Whether strong couplings are chosen so as to follow a direction, as with few to a row.
  bool followsDirections() const { return isScalar_ && !isOfHighOrder_; }

  /// Whether positive entries matter in any row. Without them, an aggregate that strong couplings
  /// hold together has no other low mode than v.
  bool hasPositiveEntries() const { return hasPositiveEntries_; }

  /// Whether the strong couplings give a scaled solution far more energy than it has, in a
  /// noticeable part of the level. Then positive entries cancel them. Collective.
  bool overstate(const Vector& x) const;

  /// Whether a solid has stiff parts or flat elements. Its hinges and its bending are then modes
  /// that reach too far for relaxation to show them. Collective.
  bool hasStiffParts() const;

  /// Of the owned nodes, but for those that a support holds. They grow along couplings that are
  /// strong at both ends, so none holds two stiff bodies.
  Graph aggregates() const;

  bool isFinest() const { return isFinest_; }
  double smoothAt(int node) const { return smooth_[node]; }
  /// The conductance from a node to the supports.
  double excessOf(int node) const { return excess_[node]; }

  /// Sums the strong couplings of a node by the groups of its neighbours. One for each thread.
  class GroupSums {
   public:
    /// `groupOf` covers the ghosts too, and is -1 for a node in no group.
    GroupSums(const StrongCouplings& couplings, const std::vector<int>& groupOf, int groups);

    /// Returns the groups that the node is strongly coupled to, with -1 for none.
    Indices around(int node);
    double operator[](int group) const { return sums_[group + 1]; }
    int couplings() const { return couplings_; }

   private:
    const StrongCouplings& level_;
    const int* groupOf_;
    std::vector<double> sums_;
    std::vector<int> groups_;
    std::vector<int> strong_;
    int found_ = 0;
    int couplings_ = 0;
  };

 private:
  double strength(int node, int entry) const {
    return -smooth_[node] * values_[entry] * smooth_[columns_[entry]];
  }
  bool isMutual(int node, int entry) const {
    return strength(node, entry) >=
           larger(bars_[node], Tuning::Plain::kMutual * bars_[columns_[entry]]);
  }
  bool isHeld(int node) const { return bars_[node] == HUGE_VAL; }
  [[gnu::always_inline]] void prefetchAfter(int node) const {
    prefetchAhead(columns_ + starts_[node], starts_[node + 1] - starts_[node]);
    prefetchAhead(values_.data() + starts_[node], starts_[node + 1] - starts_[node]);
  }
  void claimNeighbours(int node, Interval share, std::vector<int>& aggregateOf,
                       std::vector<int>& claimed) const;
  int claimBalls(Interval share, std::vector<int>& aggregateOf) const;
  void attachLeftovers(std::vector<int>& aggregateOf, int count) const;

  const NodeSpace& nodes_;
  const int* starts_;
  const int* columns_;
  int longestRow_;
  bool isScalar_;
  HostArray<const double> values_;
  std::vector<double> smooth_;  ///< with ghosts, as is the next
  std::vector<double> bars_;  ///< from which a node's couplings are strong; infinite if it is held
  std::vector<double> excess_;
  bool isFinest_;
  bool isOfHighOrder_;
  bool hasPositiveEntries_;
};

}  // namespace MueLuAMGe
