#pragma once

#include "elements/coarsening/Agglomerates.hpp"
#include "elements/level/LocalElements.hpp"
#include "kernels/local/PatchModes.hpp"

namespace MueLuAMGe {

/// Plans the local problems of agglomerates. The elements that reach outside a patch are gathered
/// into fronts of at most `frontLimit` outside unknowns, or one element. One front for all of them
/// gives the exact Schur complement; smaller ones give a lower bound with the same null vectors,
/// for much less work.
class PatchPlanner {
 public:
  PatchPlanner(const LocalElements& elements, const Agglomerates& agglomerates, int frontLimit);

  /// Appends the fronts of one patch.
  void addFronts(int agglomerate, PatchPlan& plan);

 private:
  struct Member {
    int element;
    double weight;
  };

  void growFront(int seed);
  bool tryToJoin(int element);
  void addFront(PatchPlan& plan);

  const LocalElements& elements_;
  const Agglomerates& agglomerates_;
  int frontLimit_;

  std::vector<int> placeInPatch_;  ///< of each node's first unknown, or -1
  std::vector<int> placeInFront_;  ///< likewise
  std::vector<double> waiting_;    ///< the weight of each element that needs a front, else 0
  std::vector<Member> members_;    ///< of the front in the making
  std::vector<int> outsideNodes_;
  std::vector<int> insideNodes_;
  int outsideUnknowns_ = 0;
};

}  // namespace MueLuAMGe
