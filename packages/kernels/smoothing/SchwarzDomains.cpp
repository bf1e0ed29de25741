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

struct FactorDomain {
  PatchView domains;
  BlockView matrix;
  VectorTable magnitudes;
  Array<const Offset> starts;
  Array<float> factors;
  double shift;

  KOKKOS_FUNCTION void operator()(LocalAlgebra algebra, int i) const {
    const Small a = submatrix(algebra, matrix, domains[i], domains[i]);
    const Small magnitude = rowsOfTable(algebra, magnitudes, matrix.rowStarts, domains[i]);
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
  }
};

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
  Dense work;  ///< a row for each worker
  int workers;
  int first;
  int last;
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

  KOKKOS_FUNCTION void solveOn(int domain, int step, double* r) const {
    for (int k = starts[domain]; k < starts[domain + 1]; ++k) findResidual(nodes[k], step);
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

  KOKKOS_FUNCTION void operator()(int worker) const {
    const auto from = static_cast<int>(first + Offset{last - first} * worker / workers);
    const auto to = static_cast<int>(first + Offset{last - first} * (worker + 1) / workers);
    const int step = to < from ? -1 : 1;
    for (int domain = from; domain != to; domain += step)
      solveOn(step < 0 ? domain - 1 : domain, step, work[worker]);
  }
};

}  // namespace

SchwarzDomains::SchwarzDomains(const BlockMatrix& matrix, const ConstVector& magnitudes, Rows rows,
                               const Graph& domains, int workers)
    : rows_(std::move(rows)),
      workers_(workers),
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
  const int n = patches.largest();
  const bool single = rows_.lower.precision() == Precision::single;
  forEachProblem("factor domains", domains.size(), 2 * area(n, n) + area(n, 1), n,
                 FactorDomain{patches,
                              BlockView(matrix),
                              {magnitudes, 1, 0},
                              factorStarts_,
                              factors_,
                              single ? kShiftInSingle : kShiftInDouble});
  work_ = zeros<double>("domain vectors", workers * area(2, n + kFactorStrip));
  bytesOfSweep_ = factors_.size() * sizeof(float) + (rows_.lower.bytes() + rows_.upper.bytes()) *
                                                        domains.entries.size() /
                                                        std::max(1, matrix.rowNodes());
}

template <class Value>
void SchwarzDomains::sweepIn(int first, int last, const ConstVector& b, const Vector& x) const {
  const int workers = std::min(workers_, std::abs(last - first));
  const Dense work{work_.data(), static_cast<int>(work_.size()) / workers_};
  Kokkos::parallel_for(
      "MueLuAMGe::Schwarz sweep", Range(0, workers),
      SweepDomains<Value>{rows_.lower.view<Value>(), rows_.upper.view<Value>(),
                          rows_.firstSliceOf.data(), nodeStarts_.data(), starts_.data(),
                          nodes_.data(), factorStarts_.data(), factors_.data(), residual_.data(),
                          work, workers, first, last, b.data(), x.data()});
}

void SchwarzDomains::sweep(int first, int last, const ConstVector& b, const Vector& x) const {
  if (rows_.lower.precision() == Precision::single) {
    sweepIn<float>(first, last, b, x);
  } else {
    sweepIn<double>(first, last, b, x);
  }
}

}  // namespace MueLuAMGe
