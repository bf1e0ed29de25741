#include "elements/spaces/bases/NullPatches.hpp"

#include <algorithm>
#include <cmath>

#include "elements/tuning/Tuning.hpp"
#include "kernels/sparse/GraphLoops.hpp"

namespace MueLuAMGe {
namespace {

/// The patches whose inner elements hold all their nodes. Next to a fixed unknown, the null vectors
/// of those elements are not the patch's best modes.
std::vector<int> findCandidates(const Agglomerates& all, const LocalElements& elements) {
  const Graph& unknowns = elements.unknowns;
  std::vector<char> isFixed(elements.size());
  hostFor("find fixed elements", elements.size(), workOf(unknowns), [&](int element) {
    isFixed[element] = std::count(unknowns[element].begin(), unknowns[element].end(), -1) > 0;
  });
  std::vector<char> isHeld(elements.space.size(), 0);
  std::vector<int> patches = diagonalGraph(all.size()).entries;
  hostFor("find candidates", all.size(), workOf(all.elements), [&](int patch) {
    for (int k = all.elements.starts[patch]; k < all.elements.starts[patch + 1]; ++k) {
      const int element = all.elements.entries[k];
      if (isFixed[element] != 0) patches[patch] = -1;
      if (all.weights[k] < 1) continue;
      for (const int node : elements.nodes[element]) isHeld[node] = 1;
    }
    for (const int node : all.nodes[patch]) {
      if (isHeld[node] == 0) patches[patch] = -1;
    }
  });
  patches.erase(std::remove(patches.begin(), patches.end(), -1), patches.end());
  return patches;
}

Agglomerates withInnerElements(const Agglomerates& all, const std::vector<int>& patches) {
  Agglomerates inner;
  for (const int patch : patches) {
    inner.nodes.appendRow(all.nodes[patch]);
    for (int k = all.elements.starts[patch]; k < all.elements.starts[patch + 1]; ++k) {
      if (all.weights[k] == 1) inner.elements.entries.push_back(all.elements.entries[k]);
    }
    inner.elements.closeRow();
  }
  inner.weights.assign(inner.elements.entries.size(), 1.0);
  return inner;
}

/// The places of the patches with exactly so many modes, all null.
std::vector<int> withOnlyNulls(const LocalBases& bases, int nulls) {
  constexpr double kNull = 1e-10;
  std::vector<int> places;
  auto first = bases.eigenvalues.begin();
  for (int i = 0; i < static_cast<int>(bases.counts.size()); first += bases.counts[i++]) {
    if (bases.counts[i] == nulls &&
        std::all_of(first, first + nulls, [](double value) { return std::abs(value) < kNull; }))
      places.push_back(i);
  }
  return places;
}

}  // namespace

LocalBases solveUnlessOnlyNull(const Agglomerates& agglomerates, const LocalProblems& problems,
                               ModeSelection selection, int nulls) {
  if (nulls < std::max(1, selection.fewest) || nulls > selection.most ||
      problems.elements == nullptr || !problems.vectors.empty())
    return solveLocalProblems(agglomerates, problems, selection);
  const auto solveInner = [&](const std::vector<int>& patches) {
    return solveLocalProblems(withInnerElements(agglomerates, patches), problems,
                              {selection.threshold, 0, nulls + 1});
  };
  std::vector<int> candidates = findCandidates(agglomerates, *problems.elements);
  std::vector<int> trials(std::min<std::size_t>(Tuning::Shortcuts::kNullTrials, candidates.size()));
  for (std::size_t k = 0; k < trials.size(); ++k)
    trials[k] = candidates[k * candidates.size() / trials.size()];
  if (2 * withOnlyNulls(solveInner(trials), nulls).size() < trials.size()) candidates.clear();

  LocalBases bases = solveInner(candidates);
  std::vector<int> kinds(agglomerates.size(), -1);
  for (const int place : withOnlyNulls(bases, nulls)) kinds[candidates[place]] = place;
  Agglomerates others;
  for (int patch = 0; patch < agglomerates.size(); ++patch) {
    if (kinds[patch] >= 0) continue;
    kinds[patch] = static_cast<int>(candidates.size()) + others.size();
    others.append(agglomerates, patch);
  }
  bases = concatenated({bases, solveLocalProblems(others, problems, selection)},
                       problems.elements->space.starts());
  return bases.dealtTo(agglomerates.nodes, kinds);
}

}  // namespace MueLuAMGe
