#include "elements/spaces/prolongators/CoarseUnknowns.hpp"

#include <algorithm>
#include <climits>

#include "elements/spaces/bases/DistinctPatches.hpp"
#include "elements/spaces/bases/PatchDiagonals.hpp"
#include "kernels/local/EnergyMinimization.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

/// Lets all ranks know the whole numbers that one of them has written for each unknown.
std::vector<double> published(const Halo& halo, const std::vector<double>& own) {
  const Vector numbers = upload("published numbers", own);
  halo.accumulate(numbers);
  halo.update(numbers);
  return download(numbers);
}

/// Vectors, and the entry of them that stands for an unknown when a set is fitted.
struct Targets {
  VectorTable vectors;
  std::function<int(int set, int unknown)> entryOf;
  double tolerance;  ///< as in Candidates
};

/// Marks unknowns, each by its number from 1 among the coarse ones of its set, until those on and
/// around each set fit the targets. Sets in fewer than `fewest` agglomerates wait for those that
/// bound them, which lie in more.
void markCoarse(const NodeSpace& space, const IntersectionSets& sets, const Graph& unknowns,
                const Targets& targets, int fewest, std::vector<double>& marks) {
  const Halo halo(space);
  const auto most = static_cast<int>(space.comm().max(longestRange(sets.agglomerates.starts)));
  for (int round = std::min(most, fewest); round > 0; --round) {
    Candidates candidates{{}, {}, targets.tolerance};
    std::vector<int>& list = candidates.unknowns.entries;
    std::vector<int> asked;
    for (int set = 0; set < sets.size(); ++set) {
      if (std::min(sets.agglomerates[set].size(), fewest) != round ||
          sets.master(set) != space.comm().rank())
        continue;
      for (const int bound : sets.bounds[set]) {
        for (const int unknown : unknowns[bound]) {
          if (marks[unknown] > 0) list.push_back(targets.entryOf(set, unknown));
        }
      }
      candidates.borrowed.push_back(static_cast<int>(list.size()) -
                                    candidates.unknowns.starts.back());
      for (const int unknown : unknowns[set]) list.push_back(targets.entryOf(set, unknown));
      candidates.unknowns.closeRow();
      asked.push_back(set);
    }
    const Vector chosen = zeros<double>("coarse marks", targets.vectors.length);
    chooseCoarseUnknowns(candidates, targets.vectors, chosen);
    const std::vector<double> ofEntry = download(chosen);
    std::vector<double> news(marks.size(), 0);
    for (const int set : asked) {
      double before = 0;
      for (const int unknown : unknowns[set]) before = std::max(before, marks[unknown]);
      for (const int unknown : unknowns[set]) {
        const double mark = ofEntry[targets.entryOf(set, unknown)];
        if (mark > 0) news[unknown] = before + mark;
      }
    }
    news = published(halo, news);
    for (std::size_t i = 0; i < marks.size(); ++i) marks[i] += news[i];
  }
}

/// For each set, the low modes of its agglomerate with most of them. A stiff fibre through a face
/// thus gets a function of its own. Collective.
Targets lowModes(const PartitionedLevel& level, const IntersectionSets& sets, double threshold) {
  constexpr int kMostModes = 24;        // more would make nearly all shared unknowns coarse
  constexpr double kUnseenShare = 0.1;  // of a mode, whose length is 1
  const LocalBases bases = solveDistinctProblems(
      level.agglomerates,
      {level.system, &level.elements, level.system.diagonal.inverse, 0, {}, true},
      {threshold, 0, kMostModes});
  const BlockMatrix diagonals = patchDiagonals(level.agglomerates, level.elements, true);
  const auto entryOf = [&level, &sets, counts = bases.counts, firstRows = diagonals.rowStarts](
                           int set, int unknown) {
    const Graph& all = level.agglomerates.nodes;
    int richest = sets.agglomerates[set][0];
    for (const int i : sets.agglomerates[set]) {
      if (i < all.size() && counts[i] > counts[richest]) richest = i;
    }
    const int node = level.elements.nodeOfUnknown[unknown];
    const int* slot = std::lower_bound(all[richest].begin(), all[richest].end(), node);
    return firstRows[slot - all.entries.data()] + unknown - level.elements.space.starts()[node];
  };
  return {weightedModes(onPatchNodes(bases, level.agglomerates, diagonals), diagonals), entryOf,
          kUnseenShare};
}

}  // namespace

CoarseUnknowns::CoarseUnknowns(const PartitionedLevel& level, const IntersectionSets& sets,
                               const VectorTable& vectors, const FittingRule& rule)
    : coarse(level.elements.space.comm(), {0}), nodeOfSet(sets.size(), -1) {
  const NodeSpace& space = level.elements.space;
  const Graph unknowns = multiply(
      sets.nodes, {space.starts(), diagonalGraph(space.unknowns()).entries}, space.unknowns());
  constexpr double kRounding = 1e-12;
  std::vector<double> marks(space.unknowns(), 0);
  const Targets given{vectors, [](int /*set*/, int unknown) { return unknown; }, kRounding};
  markCoarse(space, sets, unknowns, given, rule.fewestAgglomerates, marks);
  if (rule.modeThreshold > 0)
    markCoarse(space, sets, unknowns, lowModes(level, sets, rule.modeThreshold), INT_MAX, marks);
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
  numberAtMaster = published(Halo(space), numberAtMaster);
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
