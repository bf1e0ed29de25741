#include "cycle/Schwarz.hpp"

#include <algorithm>
#include <array>

#include "elements/coarsening/SmootherDomains.hpp"
#include "elements/level/WidenedRows.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/smoothing/SchwarzDomains.hpp"

namespace MueLuAMGe {
namespace {

Graph widenedDomains(const Graph& given, const WidenedRows& rows, int overlap, bool coversAll) {
  const int owned = rows.columns.owned();
  Graph all =
      sortedRows(filtered(given, [&](int node) { return node < rows.symmetric.rowNodes(); }));
  for (int layer = 0; layer < overlap; ++layer) all = withOverlap(all, rows.symmetric);
  const std::vector<int> holders = groupOfEach(all, rows.columns.size());
  for (int node = 0; coversAll && node < owned; ++node) {
    if (holders[node] < 0) all.appendRow(std::array{node});
  }
  requireSmallPatches(all, rows.columns, "a domain of the Schwarz smoother",
                      "lower \"smoother: overlap\", or choose smaller agglomerates");
  return all;
}

/// For each node, whether a rank with a higher priority than this one's lists it in `sets`.
std::vector<char> claimedByOthers(const Graph& sets, const std::vector<int>& open,
                                  const NodeSpace& space, std::uint64_t priority) {
  std::vector<std::uint64_t> claims(space.size(), 0);
  for (const int i : open) {
    for (const int node : sets[i]) claims[node] = priority;
  }
  claims = highestOverRanks(space, std::move(claims));
  std::vector<char> lost(claims.size());
  for (std::size_t node = 0; node < lost.size(); ++node) lost[node] = claims[node] > priority;
  return lost;
}

/// The domains in turns, within which no rank writes what another one reads, and in rounds.
struct OrderedDomains {
  OrderedDomains(const Graph& all, const WidenedRows& rows) {
    const NodeSpace& space = rows.columns;
    const Communicator& comm = space.comm();
    const BlockMatrix& matrix = rows.symmetric;
    const Graph reads = comm.size() > 1 ? multiply(all, matrix.blocks, space.size()) : all;
    std::vector<int> open;
    std::vector<Offset> work{0};
    for (int i = 0; i < all.size(); ++i) {
      work.push_back(work.back());
      for (const int node : all[i])
        work.back() += matrix.panelStarts[node + 1] - matrix.panelStarts[node];
      if (all[i].size() > 0) open.push_back(i);
    }
    // An order that looks random keeps the chains of waiting ranks short.
    const std::uint64_t priority = scramble(comm.rank());
    while (comm.any(!open.empty())) {
      const std::vector<char> written = claimedByOthers(all, open, space, priority);
      const std::vector<char> read = claimedByOthers(reads, open, space, priority);
      const auto waiting = std::stable_partition(open.begin(), open.end(), [&](int i) {
        return std::none_of(all[i].begin(), all[i].end(), [&](int j) { return read[j]; }) &&
               std::none_of(reads[i].begin(), reads[i].end(), [&](int j) { return written[j]; });
      });
      schedule.append({open.begin(), waiting}, {all, matrix.rowNodes(), &matrix.blocks}, work);
      open.erase(open.begin(), waiting);
      turnStarts.push_back(schedule.rounds());
    }
    for (const int domain : schedule.runs.entries) nodes.appendRow(all[domain]);
  }

  Graph nodes;
  Schedule schedule;
  std::vector<int> turnStarts{0};  ///< in rounds
};

class Schwarz : public Relaxation {
 public:
  Schwarz(const WidenedRows& rows, std::shared_ptr<const SplitMatrix> matrix,
          const OrderedDomains& domains, SchwarzRule rule, std::unique_ptr<Relaxation> first)
      : matrix_(std::move(matrix)),
        first_(std::move(first)),
        domains_(DomainLayout(domains.nodes, rows.symmetric), Rounds(domains.schedule),
                 rows.symmetric, rows.magnitudes, rows.whole, matrix_->precision()),
        turnStarts_(domains.turnStarts),
        rule_(rule),
        halo_(rows.columns),
        b_(zeros<double>("Schwarz load", rows.columns.unknowns())),
        x_(copyOf(b_)),
        ghosts_(slice(x_, matrix_->size(), rows.columns.unknowns())),
        ghostsBefore_(copyOf(ghosts_)) {}

  void smooth(const ConstVector& b, const Vector& x, bool fromZero) const override {
    start(b, x, fromZero);
    sweep(b, x, true, rule_.symmetric);
  }
  void smoothAfter(const ConstVector& b, const Vector& x) const override {
    sweep(b, x, rule_.symmetric, true);
    if (first_) first_->smoothAfter(b, x);
  }
  void smoothSymmetrically(const ConstVector& b, const Vector& x) const override {
    start(b, x, true);
    sweep(b, x, true, true);
    if (first_) first_->smoothAfter(b, x);
  }

  ConstVector residual(const ConstVector& b, const Vector& x) const override {
    combine(1, b, 0, b_, matrix_->size());
    matrix_->multiply(-1, x, 1, b_);
    return b_;
  }

  std::size_t bytesPerCycle() const override {
    return (rule_.symmetric ? 4 : 2) * (rule_.sweeps * domains_.bytesOfSweep()) +
           (first_ ? first_->bytesPerCycle() : matrix_->bytes());
  }

 private:
  void start(const ConstVector& b, const Vector& x, bool fromZero) const {
    if (first_) {
      first_->smooth(b, x, fromZero);
    } else if (fromZero) {
      Kokkos::deep_copy(x, 0.0);
    }
  }

  void sweep(const ConstVector& b, const Vector& x, bool forward, bool back) const {
    combine(1, b, 0, b_, matrix_->size());
    combine(1, x, 0, x_, matrix_->size());
    halo_.update(b_);
    for (int done = 0; done < rule_.sweeps; ++done) {
      for (std::size_t k = 1; forward && k < turnStarts_.size(); ++k)
        takeTurn(turnStarts_[k - 1], turnStarts_[k]);
      for (std::size_t k = turnStarts_.size() - 1; back && k > 0; --k)
        takeTurn(turnStarts_[k], turnStarts_[k - 1]);
    }
    combine(1, x_, 0, x, matrix_->size());
  }

  void takeTurn(int first, int last) const {
    const auto ghosts = static_cast<int>(ghosts_.size());
    halo_.update(x_);
    combine(1, ghosts_, 0, ghostsBefore_, ghosts);
    domains_.sweep(first, last, b_, x_);
    combine(-1, ghostsBefore_, 1, ghosts_, ghosts);
    halo_.accumulate(x_);
  }

  std::shared_ptr<const SplitMatrix> matrix_;
  std::unique_ptr<Relaxation> first_;
  SchwarzDomains domains_;
  std::vector<int> turnStarts_;
  SchwarzRule rule_;
  Halo halo_;
  Vector b_;  ///< these two have both layers of ghosts
  Vector x_;
  Vector ghosts_;  ///< of x_
  Vector ghostsBefore_;
};

}  // namespace

std::unique_ptr<Relaxation> makeSchwarz(const BlockSystem& system,
                                        std::shared_ptr<const SplitMatrix> matrix,
                                        const Graph& domains, SchwarzRule rule,
                                        std::unique_ptr<Relaxation> first) {
  const WidenedRows rows(system);
  const OrderedDomains ordered(widenedDomains(domains, rows, rule.overlap, first == nullptr), rows);
  return std::make_unique<Schwarz>(rows, std::move(matrix), ordered, rule, std::move(first));
}

}  // namespace MueLuAMGe
