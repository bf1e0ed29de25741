#include "elements/spaces/prolongators/CoarseUnknowns.hpp"

#include <algorithm>

#include "elements/parallel/Halo.hpp"
#include "kernels/local/EnergyMinimization.hpp"

namespace MueLuAMGe {
namespace {

/// Lets all ranks know the whole numbers that one of them has written for each unknown.
std::vector<double> published(const Halo& halo, const Vector& numbers) {
  halo.accumulate(numbers);
  halo.update(numbers);
  return download(numbers);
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
    std::vector<int>& list = candidates.unknowns.entries;
    for (int set = 0; set < sets.size(); ++set) {
      if (std::min(sets.agglomerates[set].size(), fewest) != round ||
          sets.master(set) != space.comm().rank())
        continue;
      for (const int bound : sets.bounds[set]) {
        std::copy_if(unknowns[bound].begin(), unknowns[bound].end(), std::back_inserter(list),
                     [&](int unknown) { return marks[unknown] > 0; });
      }
      candidates.borrowed.push_back(static_cast<int>(list.size()) -
                                    candidates.unknowns.starts.back());
      list.insert(list.end(), unknowns[set].begin(), unknowns[set].end());
      candidates.unknowns.closeRow();
    }
    const Vector chosen = zeros<double>("coarse marks", space.unknowns());
    chooseCoarseUnknowns(candidates, vectors, chosen);
    const std::vector<double> news = published(halo, chosen);
    for (std::size_t i = 0; i < marks.size(); ++i) marks[i] += news[i];
  }
  return marks;
}

}  // namespace

CoarseUnknowns::CoarseUnknowns(const NodeSpace& space, const IntersectionSets& sets,
                               const VectorTable& vectors, int fewestAgglomerates)
    : coarse(space.comm(), {0}), nodeOfSet(sets.size(), -1) {
  const Graph unknowns = multiply(
      sets.nodes, {space.starts(), diagonalGraph(space.unknowns()).entries}, space.unknowns());
  const std::vector<double> marks = markCoarse(space, sets, unknowns, vectors, fewestAgglomerates);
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
