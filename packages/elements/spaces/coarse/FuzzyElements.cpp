#include "elements/spaces/coarse/FuzzyElements.hpp"

#include <algorithm>

#include "elements/spaces/coarse/Neighbourhood.hpp"
#include "kernels/elements/ElementProjection.hpp"
#include "kernels/local/PartitionOfUnity.hpp"

namespace MueLuAMGe {
namespace {

/// Bounds the plan and the terms of one batch.
constexpr Offset kFuzzyBatchEntries = Offset{1} << (kRunsOnHost ? 19U : 25U);

/// Plans and forms coarse elements. Each is a sum of terms, one for each of its agglomerates, since
/// projecting these one by one is several times cheaper than projecting their sum.
class FuzzyBatch {
 public:
  FuzzyBatch(const Neighbourhood& agglomerates, FuzzWeights weights)
      : all_(agglomerates),
        space_(agglomerates.elements.space),
        weights_(weights),
        slotsOfNode_(membersOf(all_.nodes.entries, space_.size())),
        agglomerateOfSlot_(rangeOfEach(all_.nodes.starts)),
        inCore_(all_.elements.size(), false),
        rowOfNode_(space_.size(), -1),
        placeOfNode_(space_.size()) {
    BasisBlock next{0, 0, 0};
    for (std::size_t slot = 0; slot < all_.nodes.entries.size(); ++slot) {
      const int size = space_.sizeOf(all_.nodes.entries[slot]);
      next.modes = all_.modes(agglomerateOfSlot_[slot]);
      blockOfSlot_.push_back(next);
      next.firstValue += Offset{size} * next.modes;
      next.firstWeight += Offset{size} * size;
    }
  }

  bool isFull() const {
    return plan_.termStarts.back() + static_cast<Offset>(plan_.terms.elements.positions.size()) >
           kFuzzyBatchEntries;
  }

  /// `around` lists the agglomerates that share a node with the core, in ascending order.
  void add(Indices core, Indices coreNodes, Indices around) {
    for (const int element : core) inCore_[element] = true;
    if (weights_.fuzz == 0) {
      addTerm(core, coreNodes, around);
    } else {
      for (const int i : around) addTerm(all_.members[i], all_.nodes[i], around);
    }
    plan_.firstTerms.push_back(plan_.terms.fineNodes.size());
    for (const int element : core) inCore_[element] = false;
    for (const int i : around) {
      for (const int node : all_.nodes[i]) rowOfNode_[node] = -1;
    }
  }

  /// Writes the elements added since the last call.
  void flush(const Array<const Offset>& starts, const Vector& values) {
    BlockMatrix p = makeBlockMatrix(plan_.rowStarts, all_.modeStarts, plan_.columns);
    blendBases(plan_.blocks, plan_.blockStarts, all_.functions, all_.weights, p);
    const Vector terms = uninitialized<double>("fuzzy terms", plan_.termStarts.back());
    projectElements(plan_.terms, all_.elements.matrices, p, borrow(plan_.termStarts), terms);
    sumTerms(plan_.firstTerms, plan_.termStarts, terms, starts, values);
    plan_ = {};
  }

 private:
  struct Plan {
    // The local interpolations of all elements, one below the other.
    std::vector<int> rowStarts{0};
    Graph columns;
    std::vector<BasisBlock> blocks;
    std::vector<int> blockStarts{0};

    ProjectionPlan terms;
    std::vector<Offset> termStarts{0};
    std::vector<int> firstTerms{0};  ///< of each element
  };

  int rowOf(int node, Indices around) {
    if (rowOfNode_[node] >= 0) return rowOfNode_[node];
    for (const int slot : slotsOfNode_[node]) {
      const int agglomerate = agglomerateOfSlot_[slot];
      if (!std::binary_search(around.begin(), around.end(), agglomerate)) continue;
      plan_.blocks.push_back(blockOfSlot_[slot]);
      if (all_.modes(agglomerate) > 0) plan_.columns.entries.push_back(agglomerate);
    }
    rowOfNode_[node] = plan_.columns.size();
    plan_.columns.closeRow();
    plan_.blockStarts.push_back(checkedIndex(plan_.blocks.size()));
    appendRange(plan_.rowStarts, space_.sizeOf(node));
    return rowOfNode_[node];
  }

  void addTerm(Indices elements, Indices nodes, Indices around) {
    ProjectionPlan& terms = plan_.terms;
    int place = 0;
    for (const int node : nodes) {
      terms.fineNodes.entries.push_back(rowOf(node, around));
      placeOfNode_[node] = place;
      place += space_.sizeOf(node);
    }
    terms.fineNodes.closeRow();
    for (const int element : elements) {
      all_.elements.use(element, inCore_[element] ? weights_.core : weights_.fuzz, placeOfNode_,
                        terms.elements);
    }
    terms.useStarts.push_back(terms.elements.size());
    Offset size = 0;
    for (const int i : around) {
      if (all_.modes(i) > 0) terms.coarseNodes.entries.push_back(i);
      size += all_.modes(i);
    }
    terms.coarseNodes.closeRow();
    plan_.termStarts.push_back(plan_.termStarts.back() + size * (size + 1) / 2);
  }

  const Neighbourhood& all_;
  const NodeSpace& space_;
  FuzzWeights weights_;
  // A slot is a node of an agglomerate: an entry of all_.nodes.
  Graph slotsOfNode_;
  std::vector<int> agglomerateOfSlot_;
  std::vector<BasisBlock> blockOfSlot_;

  std::vector<bool> inCore_;
  std::vector<int> rowOfNode_;  ///< in the local interpolation of the element in the making, or -1
  std::vector<int> placeOfNode_;
  Plan plan_;
};

}  // namespace

ElementSet fuzzyElements(const LocalElements& elements, const Agglomerates& agglomerates,
                         const LocalBases& bases, std::vector<GlobalIndex> coarseIds,
                         FuzzWeights weights) {
  const Neighbourhood all(elements, agglomerates, bases, std::move(coarseIds));
  const Graph& cores = agglomerates.cores->elements;
  const Graph nodesOfCores = multiply(cores, elements.nodes, elements.space.size());
  const Graph coresOfNode = transpose(nodesOfCores, all.elements.space.size());
  const Graph coresOfAgglomerate =
      weights.onlyOverlapping && weights.fuzz != 0
          ? multiply(agglomerates.elements, transpose(cores, elements.size()), cores.size())
          : multiply(all.nodes, coresOfNode, cores.size());
  const Graph around = transpose(coresOfAgglomerate, cores.size());
  ElementSet set = elementsOnNodes(around, all.modeStarts, all.coarseIds);
  const std::vector<Offset> starts = triangleStarts(set.starts);
  const Vector values = uninitialized<double>("coarse elements", starts.back());
  FuzzyBatch batch(all, weights);
  for (int next = 0; next < cores.size();) {
    const int first = next;
    for (; next < cores.size() && !batch.isFull(); ++next)
      batch.add(cores[next], nodesOfCores[next], around[next]);
    batch.flush(borrow(&starts[first], next - first), values);
  }
  set.values = values;
  return set;
}

}  // namespace MueLuAMGe
