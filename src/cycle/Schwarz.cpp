#include "cycle/Schwarz.hpp"

#include <algorithm>
#include <array>

#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/smoothing/SchwarzDomains.hpp"

namespace MueLuAMGe {
namespace {

/// Domains that hold every owned node, in rounds. Those that are coupled to other ranks come last.
struct OrderedDomains {
  OrderedDomains(const BlockSystem& system, const Graph& given, SchwarzRule rule) {
    const Graph& couplings = system.scaled.blocks;
    const int owned = system.nodes.owned();
    const auto isOwned = [&](int node) { return node < owned; };
    Graph all = filtered(given, isOwned);
    for (int layer = 0; layer < rule.overlap; ++layer)
      all = filtered(multiply(all, couplings, system.nodes.size()), isOwned);
    const std::vector<int> holders = groupOfEach(all, owned);
    for (int node = 0; node < owned; ++node) {
      if (holders[node] < 0) all.appendRow(std::array{node});
    }
    const std::vector<char> touchesGhost = listsWithGhosts(couplings, system.nodes);
    const auto isInterior = [&](int node) { return touchesGhost[node] == 0; };
    std::vector<int> interior;
    std::vector<int> boundary;
    std::vector<Offset> work{0};
    for (int i = 0; i < all.size(); ++i) {
      work.push_back(work.back());
      for (const int node : all[i])
        work.back() += system.scaled.panelStarts[node + 1] - system.scaled.panelStarts[node];
      if (all[i].size() > 0)
        (std::all_of(all[i].begin(), all[i].end(), isInterior) ? interior : boundary).push_back(i);
    }
    schedule.append(std::move(interior), {all, owned, &couplings}, work);
    interiorRounds = schedule.rounds();
    schedule.append(std::move(boundary), {all, owned, &couplings}, work);
    for (const int domain : schedule.runs.entries) nodes.appendRow(all[domain]);
    nodes = sortedRows(std::move(nodes));
    requireSmallPatches(nodes, system.nodes, "a domain of the Schwarz smoother",
                        "lower \"smoother: overlap\", or choose smaller agglomerates");
  }

  Graph nodes;
  Schedule schedule;
  int interiorRounds;
};

class Schwarz : public Relaxation {
 public:
  Schwarz(const BlockSystem& system, std::shared_ptr<const SplitMatrix> matrix,
          const OrderedDomains& domains, SchwarzRule rule)
      : matrix_(std::move(matrix)),
        domains_(
            system.scaled, system.diagonal.magnitudes,
            {matrix_->lower(), matrix_->upper(), upload("first slices", matrix_->firstSliceOf())},
            domains.nodes, Rounds(domains.schedule)),
        interiorRounds_(domains.interiorRounds),
        rounds_(domains.schedule.rounds()),
        rule_(rule),
        halo_(system.nodes),
        residual_(matrix_->newVector()) {
    // An order that looks random keeps the chains of waiting ranks short.
    const std::vector<int> ranks = halo_.neighbours();
    for (std::size_t k = 0; k < ranks.size(); ++k) {
      const bool isEarlier = scramble(ranks[k]) < scramble(system.nodes.comm().rank());
      (isEarlier ? earlier_ : later_).push_back(static_cast<int>(k));
    }
  }

  void smooth(const ConstVector& b, const Vector& x, bool fromZero) const override {
    sweep(b, x, fromZero, true, rule_.symmetric);
  }
  void smoothAfter(const ConstVector& b, const Vector& x) const override {
    sweep(b, x, false, rule_.symmetric, true);
  }
  void smoothSymmetrically(const ConstVector& b, const Vector& x) const override {
    sweep(b, x, true, true, true);
  }

  ConstVector residual(const ConstVector& b, const Vector& x) const override {
    combine(1, b, 0, residual_, matrix_->size());
    matrix_->multiply(-1, x, 1, residual_);
    return residual_;
  }

  std::size_t bytesPerCycle() const override {
    return (rule_.symmetric ? 4 : 2) * (rule_.sweeps * domains_.bytesOfSweep()) + matrix_->bytes();
  }

 private:
  void sweep(const ConstVector& b, const Vector& x, bool fromZero, bool forward, bool back) const {
    if (fromZero) {
      Kokkos::deep_copy(x, 0.0);
    } else {
      halo_.update(x);
    }
    for (int done = 0; done < rule_.sweeps; ++done) {
      if (forward) domains_.sweep(0, interiorRounds_, b, x);
      if (forward) sweepBoundary(earlier_, interiorRounds_, rounds_, later_, b, x);
      if (back) sweepBoundary(later_, rounds_, interiorRounds_, earlier_, b, x);
      if (back) domains_.sweep(interiorRounds_, 0, b, x);
    }
  }

  void sweepBoundary(const std::vector<int>& before, int first, int last,
                     const std::vector<int>& after, const ConstVector& b, const Vector& x) const {
    for (const int neighbour : before) halo_.receive(neighbour, x);
    domains_.sweep(first, last, b, x);
    halo_.send(x);
    for (const int neighbour : after) halo_.receive(neighbour, x);
    halo_.finish();
  }

  std::shared_ptr<const SplitMatrix> matrix_;
  SchwarzDomains domains_;
  int interiorRounds_;
  int rounds_;
  SchwarzRule rule_;
  Halo halo_;
  std::vector<int> earlier_;  ///< neighbours, as the halo numbers them
  std::vector<int> later_;
  Vector residual_;
};

}  // namespace

std::unique_ptr<Relaxation> makeSchwarz(const BlockSystem& system,
                                        std::shared_ptr<const SplitMatrix> matrix,
                                        const Graph& domains, SchwarzRule rule) {
  return std::make_unique<Schwarz>(system, std::move(matrix), OrderedDomains(system, domains, rule),
                                   rule);
}

}  // namespace MueLuAMGe
