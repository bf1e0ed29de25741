#include "kernels/smoothing/SchwarzDomains.hpp"

#include "kernels/local/PatchMatrices.hpp"
#include "kernels/sparse/SlicedEllProducts.hpp"

// A domain keeps the triangle W with WᵀW = A⁻¹, in strips of four rows. One pass over it applies
// the inverse, which so stays symmetric and definite although W is in single precision.

namespace MueLuAMGe {
namespace {

constexpr int kFactorStrip = 4;
/// A domain's block is singular if it holds a floating body, or functions that depend on each
/// other. Its unit diagonal is raised by more than the rounding of the matrix that the residuals
/// come from, and by a share of its magnitudes.
constexpr double kShiftInDouble = 1e-10;
constexpr double kShiftInSingle = 3e-7;
constexpr double kDomainRounding = 1e-14;

void factorDomains(const PatchView& domains, const BlockMatrix& matrix,
                   const ConstVector& magnitudes, double shift, const Array<const Offset>& starts,
                   const Array<float>& factors) {
  const BlockView view(matrix);
  const auto factor = KOKKOS_LAMBDA(LocalAlgebra algebra, int i) {
    const Small a = submatrix(algebra, view, domains[i], domains[i]);
    const Small magnitude = rowsOfTable(algebra, {magnitudes, 1}, view.rowStarts, domains[i]);
    algebra.forEach(a.rows, [&](int k) {
      if (a[k][k] > 0) a[k][k] += shift + kDomainRounding * magnitude[k][0];
    });
    const Small w = algebra.inverseFactor(a);
    float* strip = factors.data() + starts(i);
    for (int top = 0; top < w.rows; top += kFactorStrip) {
      const int width = padded(top + kFactorStrip);
      algebra.forEach(kFactorStrip, [&](int k) {
        const int row = top + k;
        for (int j = 0; j < width; ++j)
          strip[k * width + j] = static_cast<float>(row < w.rows && j <= row ? w[row][j] : 0);
      });
      strip += Offset{kFactorStrip} * width;
    }
  };
  const int n = domains.largest();
  forEachProblem("factor domains", static_cast<int>(starts.size()) - 1, 2 * area(n, n) + area(n, 1),
                 n, factor);
}

/// z += Wᵀ W r
KOKKOS_FORCEINLINE_FUNCTION void applyInverse(const float* strip, int size, const double* r,
                                              double* z) {
  for (int top = 0; top < size; top += kFactorStrip) {
    const int width = padded(top + kFactorStrip);
    Pack sums[kFactorStrip] = {};
    for (int j = 0; j < width; j += kLanes) {
      for (int k = 0; k < kFactorStrip; ++k) sums[k] += load(strip + k * width + j) * load(r + j);
    }
    for (Pack& sum : sums) sum = broadcast(sumOfLanes(sum));
    for (int j = 0; j < width; j += kLanes) {
      Pack total = load(z + j);
      for (int k = 0; k < kFactorStrip; ++k) total += load(strip + k * width + j) * sums[k];
      store(z + j, total);
    }
    strip += Offset{kFactorStrip} * width;
  }
}

template <class Value>
struct SweepDomains {
  Slices<Value> lower;
  Slices<Value> upper;
  const int* firstSliceOf;
  const int* nodeStarts;
  const int* starts;
  const int* nodes;
  const Offset* factorStarts;
  const float* factors;
  double* residual;
  Dense work;  ///< a row for each run
  const int* runStarts;
  bool back;
  const double* b;
  double* x;

  KOKKOS_FORCEINLINE_FUNCTION void findResidual(int node, int step) const {
    for (int slice = firstSliceOf[node], row = nodeStarts[node]; row < nodeStarts[node + 1];
         ++slice, row += kSliceRows) {
      lower.times(slice, step, x, [&](auto rows, auto sum) {
        rows.set(residual, rows.get(b) - rows.get(x) - sum);
      });
      upper.times(slice, step, x,
                  [&](auto rows, auto sum) { rows.set(residual, rows.get(residual) - sum); });
    }
  }

  /// A domain's nodes lie far apart, so their rows are asked for ahead, and its factor meanwhile.
  KOKKOS_FORCEINLINE_FUNCTION void findResiduals(int domain, int step) const {
    constexpr int kNodesAhead = 2;
    const int last = starts[domain + 1];
    const float* factor = factors + factorStarts[domain];
    const Offset perNode =
        (factorStarts[domain + 1] - factorStarts[domain]) / larger(1, last - starts[domain]);
    for (int k = starts[domain]; k < last; ++k, factor += perNode) {
      prefetch(factor, factor + perNode);
      if (k + kNodesAhead < last) {
        lower.prefetchSlice(firstSliceOf[nodes[k + kNodesAhead]]);
        upper.prefetchSlice(firstSliceOf[nodes[k + kNodesAhead]]);
      }
      findResidual(nodes[k], step);
    }
  }

  KOKKOS_FUNCTION void solveOn(int domain, int step, double* r) const {
    findResiduals(domain, step);
    int size = 0;
    for (int k = starts[domain]; k < starts[domain + 1]; ++k) {
      for (int i = nodeStarts[nodes[k]]; i < nodeStarts[nodes[k] + 1]; ++i) r[size++] = residual[i];
    }
    const int width = padded(size + kFactorStrip);
    double* z = r + width;
    for (int i = size; i < 2 * width; ++i) r[i] = 0;
    applyInverse(factors + factorStarts[domain], size, r, z);
    for (int k = starts[domain]; k < starts[domain + 1]; ++k) {
      for (int i = nodeStarts[nodes[k]]; i < nodeStarts[nodes[k] + 1]; ++i) x[i] += *z++;
    }
  }

  KOKKOS_FUNCTION void operator()(int run) const {
    const int first = runStarts[run];
    const int last = runStarts[run + 1];
    for (int k = first; k < last; ++k)
      solveOn(back ? first + last - 1 - k : k, back ? -1 : 1, work[run]);
  }
};

}  // namespace

SchwarzDomains::SchwarzDomains(const BlockMatrix& matrix, const ConstVector& magnitudes, Rows rows,
                               const Graph& domains, Rounds rounds)
    : rows_(std::move(rows)),
      rounds_(std::move(rounds)),
      nodeStarts_(upload("node starts", matrix.rowStarts)),
      starts_(upload("domain starts", domains.starts)),
      nodes_(upload("domain nodes", domains.entries)),
      residual_(zeros<double>("domain residuals", matrix.rowStarts.back())) {
  std::vector<Offset> starts{0};
  for (int i = 0; i < domains.size(); ++i) {
    starts.push_back(starts.back());
    for (int top = 0, size = widthOf(domains[i], matrix); top < size; top += kFactorStrip)
      starts.back() += area(kFactorStrip, top + kFactorStrip);
  }
  factorStarts_ = upload("factor starts", starts);
  const PatchView patches(domains, matrix.rowStarts);
  factors_ = uninitialized<float>("Schwarz factors", starts.back());
  const bool single = rows_.lower.precision() == Precision::single;
  factorDomains(patches, matrix, magnitudes, single ? kShiftInSingle : kShiftInDouble,
                factorStarts_, factors_);
  constexpr int kCacheLine = 8;  // which two threads should not share
  workPerRun_ = static_cast<int>(area(2, patches.largest() + kFactorStrip)) + 2 * kCacheLine;
  work_ = zeros<double>("domain vectors", Offset{rounds_.mostRuns()} * workPerRun_);
  bytesOfSweep_ = factors_.size() * sizeof(float) + (rows_.lower.bytes() + rows_.upper.bytes()) *
                                                        domains.entries.size() /
                                                        std::max(1, matrix.rowNodes());
}

template <class Value>
void SchwarzDomains::sweepIn(int round, bool back, const ConstVector& b, const Vector& x) const {
  Kokkos::parallel_for(
      "MueLuAMGe::Schwarz sweep", runsOf(rounds_[round]),
      SweepDomains<Value>{rows_.lower.view<Value>(), rows_.upper.view<Value>(),
                          rows_.firstSliceOf.data(), nodeStarts_.data(), starts_.data(),
                          nodes_.data(), factorStarts_.data(), factors_.data(), residual_.data(),
                          Dense{work_.data(), workPerRun_}, rounds_[round].data(), back, b.data(),
                          x.data()});
}

void SchwarzDomains::sweep(int first, int last, const ConstVector& b, const Vector& x) const {
  const bool back = last < first;
  for (int k = 0; k < std::abs(last - first); ++k) {
    const int round = back ? first - 1 - k : first + k;
    if (rows_.lower.precision() == Precision::single) {
      sweepIn<float>(round, back, b, x);
    } else {
      sweepIn<double>(round, back, b, x);
    }
  }
}

}  // namespace MueLuAMGe
