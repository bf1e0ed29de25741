#include "elements/spaces/bases/DistinctPatches.hpp"

#include <unordered_map>
#include <unordered_set>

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

/// Equal for patches with the same problem.
std::vector<std::uint64_t> patchFingerprints(const Agglomerates& agglomerates,
                                             const LocalElements& elements,
                                             const BlockMatrix& scaling) {
  const auto ofElement =
      elementFingerprints(elements.matrices, elements.unknowns.starts, elements.size());
  const auto ofNode = blockFingerprints(scaling);
  const std::vector<int>& starts = elements.space.starts();
  const Graph& lists = agglomerates.elements;
  std::vector<std::uint64_t> ofPatch(agglomerates.size());
  const Shares shares(agglomerates.size(), workOf(elements.unknowns));
  shares.run("patch fingerprints", [&](int share) {
    // Unknowns are labelled in the order in which the patches meet them, counted from each patch's
    // first label, so a label at or above that is one of this patch.
    std::vector<Offset> labels(starts.back(), -1);
    Offset next = 0;
    for (auto [patch, last] = shares[share]; patch < last; ++patch) {
      const Offset first = next;
      std::uint64_t hash = 0;
      for (const int node : agglomerates.nodes[patch]) {
        hash = foldIn(hash, ofNode[node]);
        for (int i = starts[node]; i < starts[node + 1]; ++i) labels[i] = next++;
      }
      for (int k = lists.starts[patch]; k < lists.starts[patch + 1]; ++k) {
        const auto weight = static_cast<std::uint64_t>(agglomerates.weights[k] * 0x1p48);
        std::uint64_t use = foldIn(ofElement[lists.entries[k]], weight);
        for (const int unknown : elements.unknowns[lists.entries[k]]) {
          if (unknown >= 0 && labels[unknown] < first) labels[unknown] = next++;
          use = foldIn(use, unknown < 0 ? -1 : labels[unknown] - first);
        }
        hash = foldIn(hash, use);
      }
      ofPatch[patch] = hash;
    }
  });
  return ofPatch;
}

}  // namespace

LocalBases solveDistinctProblems(const Agglomerates& agglomerates, const LocalProblems& problems,
                                 ModeSelection selection) {
  const LocalElements* elements = problems.elements;
  if (elements == nullptr || !problems.vectors.empty() ||
      !elements->space.comm().any(elementsRepeat(*elements))) {
    return solveLocalProblems(agglomerates, problems, selection);
  }
  const std::vector<std::uint64_t> fingerprints = patchFingerprints(
      agglomerates, *elements, withGhostBlocks(problems.scaling, elements->space));
  std::unordered_map<std::uint64_t, int> kindWith;
  std::vector<int> kinds(agglomerates.size());
  Agglomerates distinct;
  for (int patch = 0; patch < agglomerates.size(); ++patch) {
    kinds[patch] = kindWith.try_emplace(fingerprints[patch], distinct.size()).first->second;
    if (kinds[patch] == distinct.size()) distinct.append(agglomerates, patch);
  }
  return solveLocalProblems(distinct, problems, selection).dealtTo(agglomerates.nodes, kinds);
}

}  // namespace MueLuAMGe
