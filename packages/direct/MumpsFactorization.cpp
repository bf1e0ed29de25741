#include <dmumps_c.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "MueLuAMGe/Error.hpp"
#include "direct/SparseSolver.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {
namespace {

/// A rank joins in for each such share of the work; with less, it would mostly wait for messages.
constexpr double kSecondsPerRank = 0.1;

double trianglesOf(MatrixKind kind) { return kind == MatrixKind::nonsymmetric ? 2 : 1; }

/// One MUMPS instance on the first ranks of a communicator. The numbers are those of its manual.
class MumpsInstance {
 public:
  enum Job { kEnd = -2, kStart = -1, kAnalyse = 1, kFactor = 2, kSolve = 3 };

  MumpsInstance(const Communicator& comm, int ranks, bool symmetric) {
    MPI_Comm_split(comm.raw(), comm.rank() < ranks ? 0 : MPI_UNDEFINED, 0, &working_);
    data.comm_fortran = MPI_Comm_c2f(working_);
    data.par = 1;
    data.sym = symmetric ? 2 : 0;
    run(kStart);
    for (const int stream : {1, 2, 3, 4}) control(stream) = 0;
    // Merges tiny fronts, as later versions do unasked. That halves the time on triangles' edges.
    if (std::string(data.version_number).rfind("5.5.", 0) == 0) data.keep[196] = 1;
  }
  MumpsInstance(const MumpsInstance&) = delete;
  MumpsInstance& operator=(const MumpsInstance&) = delete;

  /// MUMPS would wait for all ranks, though it then only frees each one's own memory. So each ends
  /// alone, whenever it likes.
  ~MumpsInstance() {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (finalized != 0 || !isWorking()) return;
    data.comm_fortran = MPI_Comm_c2f(MPI_COMM_SELF);
    run(kEnd);
    MPI_Comm_free(&working_);
  }

  bool isWorking() const { return working_ != MPI_COMM_NULL; }
  void run(Job job) {
    data.job = job;
    if (isWorking()) dmumps_c(&data);
  }
  MUMPS_INT& control(int number) { return data.icntl[number - 1]; }
  double& realControl(int number) { return data.cntl[number - 1]; }

  DMUMPS_STRUC_C data{};

 private:
  MPI_Comm working_ = MPI_COMM_NULL;
};

/// MUMPS gives a count that outgrows an int as minus its millions.
double decodeCount(MUMPS_INT count) { return count < 0 ? -1e6 * count : count; }

class MumpsFactorization : public Factorization {
 public:
  MumpsFactorization(const Communicator& comm, GatheredMatrix& matrix, MatrixKind kind,
                     const Supernodes& pattern)
      : comm_(comm),
        kind_(kind),
        counts_(pattern.counts),
        places_(pattern.placeOfRow),
        mumps_(comm, ranksFor(counts_, kind, comm.size()), matrix.symmetric) {
    describe(matrix);
    requireSuccess(run(MumpsInstance::kAnalyse));
    megabytes_ = ofRankZero(mumps_.data.infog[kMegabytes - 1]);
    neededWorkspace_ = decodeCount(mumps_.data.info[kWorkspace - 1]);
  }

  FactorCost cost() const override {
    FactorCost cost = costOf(counts_, kind_);
    cost.megabytes = megabytes_ + 8e-6 * counts_.nonzeros * trianglesOf(kind_);
    return cost;
  }

  std::optional<PivotCounts> factor(double nullTolerance) override {
    constexpr double kPivotThreshold = 0.01;
    constexpr int kMostSparePercent = 100000;
    const bool pivots = nullTolerance > 0 || kind_ == MatrixKind::nonsymmetric;
    mumps_.realControl(kThreshold) = pivots ? kPivotThreshold : 0;
    mumps_.control(kFindsNullPivots) = nullTolerance > 0 ? 1 : 0;
    mumps_.realControl(kNullTolerance) = -nullTolerance;  // the sign makes it absolute
    comm_.together(reserveBlasBuffer);
    int status = 0;
    for (MUMPS_INT& spare = mumps_.control(kSparePercent);; spare = 2 * spare + 50) {
      provideWorkspace(spare);
      status = run(MumpsInstance::kFactor);
      if (!needsMoreWorkspace(status) || spare > kMostSparePercent) break;
    }
    if (status == kSingular || status == kStructurallySingular) return std::nullopt;
    requireSuccess(status);
    const auto count = [&](int number) {
      return static_cast<int>(ofRankZero(mumps_.data.infog[number - 1]));
    };
    return PivotCounts{count(kNullPivots),
                       kind_ == MatrixKind::nonsymmetric ? 0 : count(kNegativePivots)};
  }

  void solve(std::vector<double>& x) override {
    mumps_.data.rhs = x.data();
    requireSuccess(run(MumpsInstance::kSolve));
  }

 private:
  // ICNTL, CNTL, INFO, INFOG, and values of ICNTL(7) and INFOG(1).
  enum { kPermutesColumns = 6, kOrdering = 7, kScaling = 8, kPlainRoot = 13, kSparePercent = 14 };
  enum { kByBlocks = 15, kFindsNullPivots = 24 };
  enum { kThreshold = 1, kNullTolerance = 3 };
  enum { kWorkspace = 8 };
  enum { kNegativePivots = 12, kMegabytes = 17, kNullPivots = 28 };
  static constexpr int kGiven = 1;
  static constexpr int kStructurallySingular = -6, kSingular = -10;

  static bool needsMoreWorkspace(int status) {
    return status == -8 || status == -9 || status == -17 || status == -20;
  }

  double ofRankZero(double value) const {
    MPI_Bcast(&value, 1, MPI_DOUBLE, 0, comm_.raw());
    return value;
  }

  int run(MumpsInstance::Job job) {
    mumps_.run(job);
    return static_cast<int>(ofRankZero(mumps_.data.infog[0]));
  }

  void requireSuccess(int status) const {
    if (status >= 0) return;
    if (status == -5 || status == -7 || status == -13 || status == -19 ||
        needsMoreWorkspace(status))
      throw InputError(factorDoesNotFit(costOf(counts_, kind_)));
    throw InputError("the direct solver MUMPS failed with its error " + std::to_string(status) +
                     "; set \"coarse: automatic\" to false to do without it");
  }

  void describe(GatheredMatrix& matrix) {
    static_assert(std::is_same_v<MUMPS_INT, int>, "MUMPS must be built with 32-bit indices");
    DMUMPS_STRUC_C& data = mumps_.data;
    mumps_.control(kPermutesColumns) = 0;
    mumps_.control(kScaling) = 0;
    mumps_.control(kPlainRoot) = 1;  // ScaLAPACK would count neither null nor negative pivots
    mumps_.control(kSparePercent) = kind_ == MatrixKind::semidefinite ? 10 : 30;
    mumps_.control(kOrdering) = kGiven;
    if (comm_.rank() > 0) return;
    for (int& place : places_) ++place;
    data.perm_in = places_.data();
    data.n = matrix.size();
    data.nnz = static_cast<MUMPS_INT8>(matrix.values.size());
    data.irn = matrix.rows.data();
    data.jcn = matrix.columns.data();
    data.a = matrix.values.data();
    if (matrix.groups == matrix.size()) return;
    blocks_ = membersOf(matrix.groupOfRow, matrix.groups);
    for (int& start : blocks_.starts) ++start;
    for (int& row : blocks_.entries) ++row;
    mumps_.control(kByBlocks) = 1;
    data.nblk = matrix.groups;
    data.blkptr = blocks_.starts.data();
    data.blkvar = blocks_.entries.data();
  }

  /// Our own memory can have huge pages, and is freed even if MUMPS is never ended.
  void provideWorkspace(int sparePercent) {
    const double wanted = neededWorkspace_ * (1 + sparePercent / 100.0) + 1000;
    const MUMPS_INT encoded = static_cast<MUMPS_INT>(
        wanted < std::numeric_limits<MUMPS_INT>::max() ? wanted : -std::ceil(wanted / 1e6));
    if (mumps_.isWorking() && encoded != mumps_.data.lwk_user) {
      const auto bytes = static_cast<std::size_t>(decodeCount(encoded)) * sizeof(double);
      workspace_.reset();
      workspace_.reset(static_cast<double*>(std::malloc(bytes)));
      if (workspace_) adviseHugePages(workspace_.get(), bytes);
      mumps_.data.wk_user = workspace_.get();
      mumps_.data.lwk_user = workspace_ ? encoded : 0;
    }
    if (comm_.any(mumps_.isWorking() && !workspace_)) throw InputError(factorDoesNotFit(cost()));
  }

  Communicator comm_;
  MatrixKind kind_;
  FactorCounts counts_;
  double megabytes_ = 0;
  double neededWorkspace_ = 0;  ///< in numbers, on this rank
  Graph blocks_;                ///< the rows of each group, counted from 1
  std::vector<int> places_;     ///< of the rows in the order of elimination, counted from 1
  std::unique_ptr<double, void (*)(void*)> workspace_{nullptr, std::free};
  MumpsInstance mumps_;
};

}  // namespace

const char* SparseSolver::libraryName() { return "MUMPS"; }

FactorCost costOf(const FactorCounts& counts, MatrixKind kind) {
  // Fitted to shells, frames, solids and edge elements with 20,000 to 250,000 rows.
  const double triangles = trianglesOf(kind);
  return {triangles * (counts.flops / 3e10 + 2e-8 * counts.entries) + 1e-6 * counts.rows,
          2e-9 * counts.entries + 2e-7 * counts.rows,
          triangles * (12e-6 * counts.entries + 14e-6 * counts.nonzeros) + 1e-4 * counts.rows};
}

int ranksFor(const FactorCounts& counts, MatrixKind kind, int available) {
  return static_cast<int>(
      std::clamp<double>(costOf(counts, kind).setup / kSecondsPerRank, 1, available));
}

std::unique_ptr<Factorization> analyse(const Communicator& comm, GatheredMatrix& matrix,
                                       MatrixKind kind, const Supernodes& pattern) {
  return std::make_unique<MumpsFactorization>(comm, matrix, kind, pattern);
}

}  // namespace MueLuAMGe
