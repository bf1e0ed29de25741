#include "cycle/Schwarz.hpp"

#include <algorithm>

#include "elements/coarsening/Cover.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/smoothing/SchwarzDomains.hpp"

namespace MueLuAMGe {
namespace {

Graph ownedPart(const Graph& sets, int owned) {
  Graph parts;
  for (int i = 0; i < sets.size(); ++i) {
    std::copy_if(sets[i].begin(), sets[i].end(), std::back_inserter(parts.entries),
                 [&](int node) { return node < owned; });
    if (static_cast<int>(parts.entries.size()) > parts.starts.back()) parts.closeRow();
  }
  return parts;
}

/// Domains that hold every owned node. Those that are coupled to other ranks come last.
struct OrderedDomains {
  OrderedDomains(const BlockSystem& system, const Graph& agglomerates, int overlap) {
    const Graph& couplings = system.scaled.blocks;
    const int owned = system.nodes.owned();
    Graph all = ownedPart(agglomerates, owned);
    for (int layer = 0; layer < overlap; ++layer)
      all = ownedPart(multiply(all, couplings, system.nodes.size()), owned);
    const std::vector<int> holders = lastSetOfNodes(all, system.nodes);
    for (int node = 0; node < owned; ++node) {
      if (holders[node] >= 0) continue;
      all.entries.push_back(node);
      all.closeRow();
    }
    std::vector<int> order = diagonalGraph(all.size()).entries;
    const auto isInterior = [&](int domain) {
      return std::all_of(all[domain].begin(), all[domain].end(), [&](int node) {
        return *std::max_element(couplings[node].begin(), couplings[node].end()) < owned;
      });
    };
    interior = static_cast<int>(std::stable_partition(order.begin(), order.end(), isInterior) -
                                order.begin());
    nodes = sortedRows(multiply({diagonalGraph(all.size()).starts, order}, all, owned));
    requireSmallPatches(nodes, system.nodes, "a domain of the Schwarz smoother",
                        "lower \"smoother: overlap\", or choose smaller agglomerates");
  }

  Graph nodes;
  int interior;
};

class Schwarz : public Relaxation {
 public:
  Schwarz(const BlockSystem& system, const OrderedDomains& domains, int sweeps)
      : domains_(system.scaled, system.diagonal.magnitudes, domains.nodes),
        interior_(domains.interior),
        sweeps_(sweeps),
        halo_(system.nodes),
        residual_(zeros<double>("residual", system.nodes.unknowns())) {
    // An order that looks random keeps the chains of waiting ranks short.
    const std::vector<int> ranks = halo_.neighbours();
    for (std::size_t k = 0; k < ranks.size(); ++k) {
      const bool isEarlier = scramble(ranks[k]) < scramble(system.nodes.comm().rank());
      (isEarlier ? earlier_ : later_).push_back(static_cast<int>(k));
    }
  }

  void smooth(const ConstVector& b, const Vector& x, bool fromZero) const override {
    if (fromZero) {
      Kokkos::deep_copy(x, 0.0);
    } else {
      halo_.update(x);
    }
    for (int sweep = 0; sweep < sweeps_; ++sweep) {
      domains_.sweep(0, interior_, b, x);
      sweepBoundary(earlier_, interior_, domains_.size(), later_, b, x);
      sweepBoundary(later_, domains_.size(), interior_, earlier_, b, x);
      domains_.sweep(interior_, 0, b, x);
    }
  }

  ConstVector residual(const ConstVector& b, const Vector& x) const override {
    domains_.residual(b, x, residual_);
    return residual_;
  }

  std::size_t bytesPerCycle() const override {
    return 4 * (sweeps_ * domains_.bytesOfSweep()) + domains_.bytesOfResidual();
  }

 private:
  void sweepBoundary(const std::vector<int>& before, int first, int last,
                     const std::vector<int>& after, const ConstVector& b, const Vector& x) const {
    for (const int neighbour : before) halo_.receive(neighbour, x);
    domains_.sweep(first, last, b, x);
    halo_.send(x);
    for (const int neighbour : after) halo_.receive(neighbour, x);
    halo_.finish();
  }

  SchwarzDomains domains_;
  int interior_;
  int sweeps_;
  Halo halo_;
  std::vector<int> earlier_;  ///< neighbours, as the halo numbers them
  std::vector<int> later_;
  Vector residual_;
};

}  // namespace

std::unique_ptr<Relaxation> makeSchwarz(const BlockSystem& system, const Graph& agglomerates,
                                        int overlap, int sweeps) {
  return std::make_unique<Schwarz>(system, OrderedDomains(system, agglomerates, overlap), sweeps);
}

}  // namespace MueLuAMGe
