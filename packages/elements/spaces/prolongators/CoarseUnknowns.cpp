#include "elements/spaces/prolongators/CoarseUnknowns.hpp"

#include <algorithm>

#include "elements/spaces/bases/DistinctPatches.hpp"
#include "elements/spaces/bases/PatchDiagonals.hpp"
#include "kernels/local/EnergyMinimization.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

/// Lets all ranks know the whole numbers that one of them has written for each unknown.
std::vector<double> published(const Halo& halo, const Vector& numbers) {
  halo.accumulate(numbers);
  halo.update(numbers);
  return download(numbers);
}

/// Appends a set: first the coarse unknowns of those that bound it, itself included, then its own.
void addCandidates(int set, const IntersectionSets& sets, const Graph& unknowns,
                   const std::vector<double>& marks, Candidates& candidates) {
  std::vector<int>& list = candidates.unknowns.entries;
  for (const int bound : sets.bounds[set]) {
    std::copy_if(unknowns[bound].begin(), unknowns[bound].end(), std::back_inserter(list),
                 [&](int unknown) { return marks[unknown] > 0; });
  }
  candidates.borrowed.push_back(static_cast<int>(list.size()) - candidates.unknowns.starts.back());
  candidates.unknowns.appendRow(unknowns[set]);
}

/// For each unknown, its number from 1 among the coarse ones of its set, or 0. Sets that borrow
/// wait for those that bound them, which lie in more agglomerates.
std::vector<double> markCoarse(const NodeSpace& space, const IntersectionSets& sets,
                               const Graph& unknowns, const VectorTable& vectors, int fewest) {
  const Halo halo(space);
  const auto most = static_cast<int>(space.comm().max(longestRange(sets.agglomerates.starts)));
  std::vector<double> marks(space.unknowns(), 0);
  for (int round = std::min(most, fewest); round > 0; --round) {
    Candidates candidates;
    for (int set = 0; set < sets.size(); ++set) {
      if (std::min(sets.agglomerates[set].size(), fewest) == round &&
          sets.master(set) == space.comm().rank())
        addCandidates(set, sets, unknowns, marks, candidates);
    }
    const Vector chosen = zeros<double>("coarse marks", space.unknowns());
    chooseCoarseUnknowns(candidates, vectors, chosen);
    const std::vector<double> news = published(halo, chosen);
    for (std::size_t i = 0; i < marks.size(); ++i) marks[i] += news[i];
  }
  return marks;
}

/// The low modes of this rank's agglomerates, in a table with a row for each unknown of each.
class LowModes {
 public:
  /// Collective.
  LowModes(const PartitionedLevel& level, double threshold) : level_(level) {
    constexpr int kMostModes = 24;  // more would make nearly all shared unknowns coarse
    const LocalBases bases = solveDistinctProblems(
        level.agglomerates,
        {level.system, &level.elements, level.system.diagonal.inverse, 0, {}, true},
        {threshold, 0, kMostModes});
    const BlockMatrix diagonals = patchDiagonals(level.agglomerates, level.elements, true);
    table = weightedModes(onPatchNodes(bases, level.agglomerates, diagonals), diagonals);
    counts_ = bases.counts;
    firstRows_ = diagonals.rowStarts;
  }

  /// Of this rank's agglomerates in a list, the one with most modes.
  int richest(Indices agglomerates) const {
    int best = agglomerates[0];
    for (const int i : agglomerates) {
      if (i < level_.agglomerates.size() && counts_[i] > counts_[best]) best = i;
    }
    return best;
  }

  int rowOf(int agglomerate, int unknown) const {
    const Graph& all = level_.agglomerates.nodes;
    const int node = level_.elements.nodeOfUnknown[unknown];
    const int* slot = std::lower_bound(all[agglomerate].begin(), all[agglomerate].end(), node);
    return firstRows_[slot - all.entries.data()] + unknown - level_.elements.space.starts()[node];
  }

  VectorTable table{};

 private:
  const PartitionedLevel& level_;
  std::vector<int> counts_;
  std::vector<int> firstRows_;
};

/// Marks further unknowns, until the coarse ones on and around each set tell the low modes of its
/// agglomerate apart. A stiff fibre through a face thus gets a function of its own.
void markForLowModes(const PartitionedLevel& level, const IntersectionSets& sets,
                     const Graph& unknowns, double threshold, std::vector<double>& marks) {
  constexpr double kUnseenShare = 0.1;  // of a mode, whose length is 1
  const NodeSpace& space = level.elements.space;
  const LowModes modes(level, threshold);
  const Halo halo(space);
  const auto most = static_cast<int>(space.comm().max(longestRange(sets.agglomerates.starts)));
  for (int round = most; round > 0; --round) {
    Candidates candidates{{}, {}, kUnseenShare};
    std::vector<int> asked;
    for (int set = 0; set < sets.size(); ++set) {
      if (sets.agglomerates[set].size() != round || sets.master(set) != space.comm().rank())
        continue;
      std::vector<int>& list = candidates.unknowns.entries;
      const std::size_t first = list.size();
      addCandidates(set, sets, unknowns, marks, candidates);
      const int agglomerate = modes.richest(sets.agglomerates[set]);
      for (std::size_t k = first; k < list.size(); ++k) list[k] = modes.rowOf(agglomerate, list[k]);
      asked.push_back(set);
    }
    const Vector chosen = zeros<double>("coarse marks", modes.table.length);
    chooseCoarseUnknowns(candidates, modes.table, chosen);
    const std::vector<double> ofRow = download(chosen);
    std::vector<double> news(marks.size(), 0);
    for (int k = 0; k < candidates.unknowns.size(); ++k) {
      const Indices own = unknowns[asked[k]];
      double before = 0;
      for (const int unknown : own) before = std::max(before, marks[unknown]);
      for (int i = 0; i < own.size(); ++i) {
        const double mark = ofRow[candidates.unknowns[k][candidates.borrowed[k] + i]];
        if (mark > 0) news[own[i]] = before + mark;
      }
    }
    news = published(halo, upload("coarse marks", news));
    for (std::size_t i = 0; i < marks.size(); ++i) marks[i] += news[i];
  }
}

}  // namespace

CoarseUnknowns::CoarseUnknowns(const PartitionedLevel& level, const IntersectionSets& sets,
                               const VectorTable& vectors, const FittingRule& rule)
    : coarse(level.elements.space.comm(), {0}), nodeOfSet(sets.size(), -1) {
  const NodeSpace& space = level.elements.space;
  const Graph unknowns = multiply(
      sets.nodes, {space.starts(), diagonalGraph(space.unknowns()).entries}, space.unknowns());
  std::vector<double> marks = markCoarse(space, sets, unknowns, vectors, rule.fewestAgglomerates);
  if (rule.modeThreshold > 0) markForLowModes(level, sets, unknowns, rule.modeThreshold, marks);
  for (const double mark : marks) isCoarse.push_back(mark > 0);
  const auto countIn = [&](int set) {
    return static_cast<int>(std::count_if(unknowns[set].begin(), unknowns[set].end(),
                                          [&](int unknown) { return isCoarse[unknown]; }));
  };

  std::vector<int> sizes;
  std::vector<double> numberAtMaster(space.unknowns(), 0);
  for (int set = 0; set < sets.size(); ++set) {
    if (sets.master(set) != space.comm().rank() || countIn(set) == 0) continue;
    for (const int unknown : unknowns[set])
      numberAtMaster[unknown] = static_cast<double>(sizes.size());
    sizes.push_back(countIn(set));
  }
  numberAtMaster = published(Halo(space), upload("coarse nodes", numberAtMaster));
  coarse = NodeSpace(space.comm(), startsOf(sizes));
  for (int set = 0; set < sets.size(); ++set) {
    if (countIn(set) == 0) continue;
    const auto index = static_cast<int>(numberAtMaster[unknowns[set][0]]);
    nodeOfSet[set] = coarse.include({sets.master(set), index}, countIn(set));
    fineOf.resize(coarse.unknowns());
    for (const int unknown : unknowns[set]) {
      if (isCoarse[unknown])
        fineOf[coarse.starts()[nodeOfSet[set]] + static_cast<int>(marks[unknown]) - 1] = unknown;
    }
  }
}

}  // namespace MueLuAMGe
