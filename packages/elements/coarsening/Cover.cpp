#include "elements/coarsening/Cover.hpp"

#include <algorithm>
#include <numeric>

#include "parallel/RowExchange.hpp"

namespace MueLuAMGe {

Cover::Cover(const Graph& nodes, const std::vector<double>& nodeWeights, const NodeSpace& space,
             NodeSpace& sets) {
  NodeSpace points = numberSets(space.comm(), space.owned());
  for (int node = space.owned(); node < space.size(); ++node) points.include(space.idOf(node), 1);
  BlockMatrix own = makeBlockMatrix(sets.ownedStarts(), points.starts(), nodes);
  own.values = upload("weights of sets", nodeWeights);
  BlockMatrix all = withGhostRows(sumAtOwners(transpose(own), points, sets), points, sets);
  setsOfNode = std::move(all.blocks);
  weights = download(all.values);
}

double Cover::totalAt(int node) const {
  return std::accumulate(weights.begin() + setsOfNode.starts[node],
                         weights.begin() + setsOfNode.starts[node + 1], 0.0);
}

NodeSpace numberSets(const Communicator& comm, int count) {
  return {comm, diagonalGraph(count).starts};
}

std::vector<double> sharesOf(const Graph& nodes, std::vector<double> weights,
                             const NodeSpace& space) {
  NodeSpace sets = numberSets(space.comm(), nodes.size());
  const Cover cover(nodes, weights, space, sets);
  for (std::size_t k = 0; k < weights.size(); ++k) {
    const int node = nodes.entries[k];
    const double total = cover.totalAt(node);
    weights[k] = total > 0 ? weights[k] / total : 1.0 / cover.setsOfNode[node].size();
  }
  return weights;
}

IntersectionSets::IntersectionSets(const Graph& nodesOfAgglomerates, const NodeSpace& space)
    : numbers(numberSets(space.comm(), nodesOfAgglomerates.size())), setOfNode(space.size(), -1) {
  const std::vector<double> ones(nodesOfAgglomerates.entries.size(), 1.0);
  const Graph around = Cover(nodesOfAgglomerates, ones, space, numbers).setsOfNode;
  for (int agglomerate = 0; agglomerate < numbers.owned(); ++agglomerate) {
    std::map<std::vector<int>, int> newSets;
    for (const int node : nodesOfAgglomerates[agglomerate]) {
      if (setOfNode[node] >= 0) continue;
      const auto [place, isNew] =
          newSets.try_emplace({around[node].begin(), around[node].end()}, agglomerates.size());
      setOfNode[node] = place->second;
      if (isNew) agglomerates.appendRow(around[node]);
    }
  }
  nodes = membersOf(setOfNode, agglomerates.size());
  ofAgglomerate = transpose(agglomerates, numbers.size());
  ofAgglomerate.starts.resize(numbers.owned() + 1);
  ofAgglomerate.entries.resize(ofAgglomerate.starts.back());

  for (int set = 0; set < size(); ++set) {
    const Indices own = agglomerates[set];
    for (const int other : ofAgglomerate[own[0]]) {
      if (std::includes(agglomerates[other].begin(), agglomerates[other].end(), own.begin(),
                        own.end()))
        bounds.entries.push_back(other);
    }
    bounds.closeRow();
  }
}

int IntersectionSets::master(int set) const {
  int rank = numbers.comm().rank();
  for (const int agglomerate : agglomerates[set])
    rank = std::min(rank, numbers.idOf(agglomerate).rank);
  return rank;
}

}  // namespace MueLuAMGe
