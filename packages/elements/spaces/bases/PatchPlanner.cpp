#include "elements/spaces/bases/PatchPlanner.hpp"

#include <algorithm>

namespace MueLuAMGe {

PatchPlanner::PatchPlanner(const LocalElements& elements, const Agglomerates& agglomerates,
                           int frontLimit)
    : elements_(elements),
      agglomerates_(agglomerates),
      frontLimit_(frontLimit),
      placeInPatch_(elements.space.size(), -1),
      placeInFront_(elements.space.size(), -1),
      waiting_(elements.size(), 0.0) {}

void PatchPlanner::addFronts(int agglomerate, PatchPlan& plan) {
  const NodeSpace& space = elements_.space;
  int size = 0;
  for (const int node : agglomerates_.nodes[agglomerate]) {
    placeInPatch_[node] = size;
    size += space.sizeOf(node);
  }

  const Graph& lists = agglomerates_.elements;
  for (int k = lists.starts[agglomerate]; k < lists.starts[agglomerate + 1]; ++k) {
    const Indices nodes = elements_.nodes[lists.entries[k]];
    if (std::all_of(nodes.begin(), nodes.end(),
                    [&](int node) { return placeInPatch_[node] >= 0; })) {
      elements_.use(lists.entries[k], agglomerates_.weights[k], placeInPatch_, plan.elements);
    } else {
      waiting_[lists.entries[k]] = agglomerates_.weights[k];
    }
  }
  plan.closeFront(0, size);

  for (const int element : lists[agglomerate]) {
    if (waiting_[element] == 0) continue;
    growFront(element);
    addFront(plan);
  }
  plan.frontStarts.push_back(checkedIndex(plan.fronts.size()));
  for (const int node : agglomerates_.nodes[agglomerate]) placeInPatch_[node] = -1;
}

// Breadth first through shared outside nodes, which also keeps the front's envelope narrow.
void PatchPlanner::growFront(int seed) {
  members_.clear();
  outsideNodes_.clear();
  insideNodes_.clear();
  outsideUnknowns_ = 0;
  tryToJoin(seed);
  for (std::size_t next = 0; frontLimit_ > 0 && next < outsideNodes_.size(); ++next) {
    for (const int element : elements_.elementsOfNode[outsideNodes_[next]]) {
      if (waiting_[element] != 0) tryToJoin(element);
    }
  }
}

bool PatchPlanner::tryToJoin(int element) {
  const auto isNewOutside = [&](int node) {
    return placeInPatch_[node] < 0 && placeInFront_[node] < 0;
  };
  int growth = 0;
  for (const int node : elements_.nodes[element])
    growth += isNewOutside(node) ? elements_.space.sizeOf(node) : 0;
  if (!members_.empty() && growth > 0 && outsideUnknowns_ + growth > frontLimit_) return false;
  for (const int node : elements_.nodes[element]) {
    if (!isNewOutside(node)) continue;
    placeInFront_[node] = outsideUnknowns_;
    outsideUnknowns_ += elements_.space.sizeOf(node);
    outsideNodes_.push_back(node);
  }
  members_.push_back({element, waiting_[element]});
  waiting_[element] = 0;
  return true;
}

void PatchPlanner::addFront(PatchPlan& plan) {
  const NodeSpace& space = elements_.space;
  for (const int node : outsideNodes_) {
    for (int i = 0; i < space.sizeOf(node); ++i) plan.unknowns.push_back(space.starts()[node] + i);
  }
  int size = outsideUnknowns_;
  for (const Member& member : members_) {
    for (const int node : elements_.nodes[member.element]) {
      if (placeInFront_[node] >= 0) continue;
      placeInFront_[node] = size;
      size += space.sizeOf(node);
      insideNodes_.push_back(node);
      for (int i = 0; i < space.sizeOf(node); ++i) plan.unknowns.push_back(placeInPatch_[node] + i);
    }
    elements_.use(member.element, member.weight, placeInFront_, plan.elements);
  }
  plan.closeFront(outsideUnknowns_, size);
  for (const int node : outsideNodes_) placeInFront_[node] = -1;
  for (const int node : insideNodes_) placeInFront_[node] = -1;
}

}  // namespace MueLuAMGe
