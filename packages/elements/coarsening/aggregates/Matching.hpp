#pragma once

#include <functional>

#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

/// A symmetric graph without loops, with a weight on each entry.
struct WeightedGraph {
  Graph edges;
  std::vector<double> weights;
};

/// Disjoint groups of items.
struct Grouping {
  std::vector<int> groupOf;  ///< -1 for an item in none
  int count = 0;

  Graph members() const { return membersOf(groupOf, count); }
  /// The sum of the items' values in each group.
  std::vector<double> sums(const std::vector<double>& values) const;
};

/// Grows groups of a graph's vertices by joining them in pairs, pass after pass. The weight between
/// two groups is the sum of those between their vertices.
class Matching {
 public:
  /// What it costs to join two adjacent groups; infinite if they must stay apart.
  using Cost = std::function<double(int a, int b, double weight)>;
  /// A dearer test, put to the cheapest partners only.
  using Approval = std::function<bool(int a, int b)>;

  /// Each vertex starts as a group. Those of size 0 leave in the first pass.
  Matching(WeightedGraph graph, std::vector<int> sizes);

  /// Gives each group in turn its cheapest free neighbour, up to a joint size of `largest`. Of
  /// equally cheap ones it takes the first, which keeps the groups of a grid regular. Returns the
  /// number of pairs. Groups are numbered anew.
  int pass(int largest, const Cost& cost, const Approval& approve = nullptr);

  const Grouping& groups() const { return groups_; }
  int sizeOf(int group) const { return sizes_[group]; }

 private:
  void contract(const Grouping& pairs);

  WeightedGraph graph_;
  std::vector<int> sizes_;
  Grouping groups_;
};

}  // namespace MueLuAMGe
