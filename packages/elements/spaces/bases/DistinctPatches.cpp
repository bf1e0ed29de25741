#include "elements/spaces/bases/DistinctPatches.hpp"

#include <unordered_map>
#include <unordered_set>

#include "elements/spaces/bases/NullPatches.hpp"
#include "elements/tuning/Tuning.hpp"
#include "kernels/elements/Fingerprints.hpp"
#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

bool elementsRepeat(const LocalElements& elements) {
  using namespace Tuning::Shortcuts;
  const auto sample = elementFingerprints(elements.matrices, elements.unknowns.starts,
                                          std::min(kElementsCompared, elements.size()));
  return kLeastRepeats * std::unordered_set<std::uint64_t>(sample.begin(), sample.end()).size() <
         sample.size();
}

/// Gives equal patches equal numbers.
class PatchFingerprints {
 public:
  PatchFingerprints(const Agglomerates& agglomerates, const LocalElements& elements,
                    const BlockMatrix& scaling)
      : agglomerates_(agglomerates),
        elements_(elements),
        ofElement_(
            elementFingerprints(elements.matrices, elements.unknowns.starts, elements.size())),
        ofNode_(blockFingerprints(scaling)) {}

  // Unknowns are labelled in the order in which the patches meet them, counted from each patch's
  // first label, so a label at or above that is one of this patch.
  void find(Interval patches, std::vector<std::uint64_t>& result) const {
    const std::vector<int>& starts = elements_.space.starts();
    const Graph& lists = agglomerates_.elements;
    std::vector<Offset> labels(starts.back(), -1);
    Offset next = 0;
    for (int patch = patches.first; patch < patches.last; ++patch) {
      const Offset first = next;
      std::uint64_t hash = 0;
      for (const int node : agglomerates_.nodes[patch]) {
        hash = foldIn(hash, ofNode_[node]);
        for (int i = starts[node]; i < starts[node + 1]; ++i) labels[i] = next++;
      }
      for (int k = lists.starts[patch]; k < lists.starts[patch + 1]; ++k) {
        const auto weight = static_cast<std::uint64_t>(agglomerates_.weights[k] * 0x1p48);
        std::uint64_t use = foldIn(ofElement_[lists.entries[k]], weight);
        for (const int unknown : elements_.unknowns[lists.entries[k]]) {
          if (unknown >= 0 && labels[unknown] < first) labels[unknown] = next++;
          use = foldIn(use, unknown < 0 ? -1 : labels[unknown] - first);
        }
        hash = foldIn(hash, use);
      }
      result[patch] = hash;
    }
  }

 private:
  const Agglomerates& agglomerates_;
  const LocalElements& elements_;
  std::vector<std::uint64_t> ofElement_;
  std::vector<std::uint64_t> ofNode_;
};

/// For each patch, the first one with the same problem.
std::vector<int> findFirstCopies(const Agglomerates& agglomerates, const LocalElements& elements,
                                 const BlockMatrix& scaling) {
  const PatchFingerprints fingerprints(agglomerates, elements, scaling);
  std::vector<std::uint64_t> ofPatch(agglomerates.size());
  const Shares shares(agglomerates.size(), workOf(elements.unknowns));
  shares.run("patch fingerprints", [&](int share) { fingerprints.find(shares[share], ofPatch); });
  std::vector<int> firstCopy(agglomerates.size());
  std::unordered_map<std::uint64_t, int> firstWith;
  for (int patch = 0; patch < agglomerates.size(); ++patch)
    firstCopy[patch] = firstWith.try_emplace(ofPatch[patch], patch).first->second;
  return firstCopy;
}

}  // namespace

LocalBases solveDistinctProblems(const Agglomerates& agglomerates, const LocalProblems& problems,
                                 ModeSelection selection, int expectedNulls) {
  const LocalElements* elements = problems.elements;
  if (elements == nullptr || !problems.vectors.empty() ||
      !elements->space.comm().any(elementsRepeat(*elements))) {
    return solveUnlessOnlyNull(agglomerates, problems, selection, expectedNulls);
  }
  std::vector<int> kinds =
      findFirstCopies(agglomerates, *elements, withGhostBlocks(problems.scaling, elements->space));
  Agglomerates distinct;
  for (int patch = 0; patch < agglomerates.size(); ++patch) {
    const bool isFirst = kinds[patch] == patch;
    kinds[patch] = isFirst ? distinct.size() : kinds[kinds[patch]];
    if (isFirst) distinct.append(agglomerates, patch);
  }
  return solveLocalProblems(distinct, problems, selection).dealtTo(agglomerates.nodes, kinds);
}

}  // namespace MueLuAMGe
