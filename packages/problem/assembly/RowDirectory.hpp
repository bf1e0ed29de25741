#pragma once

#include "parallel/Communicator.hpp"
#include "problem/Problem.hpp"

namespace MueLuAMGe::Assembling {

struct RowStatus {
  int owner = -1;
  bool fixed = false;
};

/// Gives each node to the rank that holds most of its elements or entries. Unknowns that lie in
/// the same elements thus stay together even where nodes are not declared. Each rank keeps the
/// records of one range of unknowns. All members are collective.
class RowDirectory {
 public:
  RowDirectory(const Problem& problem, const Communicator& comm);

  /// The unknowns of the nodes that this rank's elements, entries and constraints name, ascending.
  const std::vector<GlobalIndex>& named() const { return named_; }

  std::vector<RowStatus> lookUp(const std::vector<GlobalIndex>& ids) const;

 private:
  int keeper(GlobalIndex id) const { return static_cast<int>(id / rangeSize_); }
  Mail castVotes(const Problem& problem, int perNode);
  void countVotes(Mail votes, int perNode);

  Communicator comm_;
  GlobalIndex rangeSize_;
  std::vector<GlobalIndex> named_;
  std::vector<RowStatus> records_;
};

}  // namespace MueLuAMGe::Assembling
