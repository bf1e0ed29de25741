#include "kernels/smoothing/SchwarzDomains.hpp"

#include "kernels/local/PatchMatrices.hpp"

// A domain keeps the triangle W with WᵀW = A⁻¹, in strips of four rows. One pass over it applies
// the inverse, which so stays symmetric and definite although W is in single precision.

namespace MueLuAMGe {
namespace {

constexpr int kFactorStrip = 4;
/// A domain's block is singular if it holds a floating body, or functions that depend on each
/// other. Its unit diagonal is raised by the first share, and by the second of its magnitudes.
constexpr double kDomainShift = 1e-10;
constexpr double kDomainRounding = 1e-14;

struct FactorDomain {
  PatchView domains;
  BlockView matrix;
  VectorTable magnitudes;
  Array<const Offset> starts;
  Array<float> factors;

  KOKKOS_FUNCTION void operator()(LocalAlgebra algebra, int i) const {
    const Small a = submatrix(algebra, matrix, domains[i], domains[i]);
    const Small magnitude = rowsOfTable(algebra, magnitudes, matrix.rowStarts, domains[i]);
    algebra.forEach(a.rows, [&](int k) {
      if (a[k][k] > 0) a[k][k] += kDomainShift + kDomainRounding * magnitude[k][0];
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

/// Writes b - A x on the rows of a node.
KOKKOS_FORCEINLINE_FUNCTION void residualOfNode(const BlockView& a, int node, const double* b,
                                                const double* x, double* r) {
  const int height = a.height(node);
  b += a.rowStarts(node);
  if (height == 1) {
    const double* value = a.panel(node);
    double sum = *b;
    a.forEachColumn(node, [&](int /*other*/, int j) { sum -= *value++ * x[j]; });
    *r = sum;
    return;
  }
  for (int i = 0; i < height; i += kLanes) {
    const FirstLanes lanes(smaller(int{kLanes}, height - i));
    const double* column = a.panel(node) + i;
    Pack sum = lanes.load(b + i);
    a.forEachColumn(node, [&](int /*other*/, int j) {
      sum -= lanes.load(column) * x[j];
      column += height;
    });
    lanes.store(r + i, sum);
  }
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

struct SweepDomains {
  BlockView a;
  Array<const int> starts;
  Array<const int> nodes;
  Array<const Offset> factorStarts;
  Array<float> factors;
  Vector work;
  int first;
  int last;
  ConstVector b;
  Vector x;

  KOKKOS_FUNCTION void solveOn(int domain) const {
    double* r = work.data();
    int size = 0;
    for (int k = starts(domain); k < starts(domain + 1); size += a.height(nodes(k++)))
      residualOfNode(a, nodes(k), b.data(), x.data(), r + size);
    const int width = padded(size + kFactorStrip);
    double* z = r + width;
    for (int i = size; i < 2 * width; ++i) r[i] = 0;
    applyInverse(factors.data() + factorStarts(domain), size, r, z);
    for (int k = starts(domain); k < starts(domain + 1); ++k) {
      for (int i = a.rowStarts(nodes(k)); i < a.rowStarts(nodes(k) + 1); ++i) x(i) += *z++;
    }
  }

  KOKKOS_FUNCTION void operator()(int /*thread*/) const {
    for (int domain = first; domain < last; ++domain) solveOn(domain);
    for (int domain = first - 1; domain >= last; --domain) solveOn(domain);
  }
};

}  // namespace

SchwarzDomains::SchwarzDomains(BlockMatrix matrix, const ConstVector& magnitudes,
                               const Graph& domains)
    : matrix_(std::move(matrix)),
      view_(matrix_),
      starts_(upload("domain starts", domains.starts)),
      nodes_(upload("domain nodes", domains.entries)) {
  std::vector<Offset> starts{0};
  for (int i = 0; i < domains.size(); ++i) {
    starts.push_back(starts.back());
    for (int top = 0, size = widthOf(domains[i], matrix_); top < size; top += kFactorStrip)
      starts.back() += area(kFactorStrip, top + kFactorStrip);
  }
  factorStarts_ = upload("factor starts", starts);
  const PatchView patches(domains, matrix_.rowStarts);
  factors_ = uninitialized<float>("Schwarz factors", starts.back());
  const int n = patches.largest();
  forEachProblem("factor domains", domains.size(), 2 * area(n, n) + area(n, 1), n,
                 FactorDomain{patches, view_, {magnitudes, 1, 0}, factorStarts_, factors_});
  work_ = zeros<double>("domain vectors", area(2, n + kFactorStrip));
  bytesOfSweep_ = factors_.size() * sizeof(float);
  for (const int node : domains.entries)
    bytesOfSweep_ += (matrix_.panelStarts[node + 1] - matrix_.panelStarts[node]) * sizeof(double);
}

void SchwarzDomains::sweep(int first, int last, const ConstVector& b, const Vector& x) const {
  Kokkos::parallel_for(
      "MueLuAMGe::Schwarz sweep", Range(0, 1),
      SweepDomains{view_, starts_, nodes_, factorStarts_, factors_, work_, first, last, b, x});
}

void SchwarzDomains::residual(const ConstVector& b, const ConstVector& x, const Vector& r) const {
  const BlockView a = view_;
  Kokkos::parallel_for(
      "MueLuAMGe::Schwarz residual", Range(0, matrix_.rowNodes()), KOKKOS_LAMBDA(int node) {
        residualOfNode(a, node, b.data(), x.data(), r.data() + a.rowStarts(node));
      });
}

}  // namespace MueLuAMGe
