#include "kernels/smoothing/SchwarzDomains.hpp"

#include "kernels/smoothing/DomainMatrices.hpp"
#include "kernels/sparse/SlicedEllProducts.hpp"

// Where A = L Lᵀ, a strip of L with the diagonal block D and the rest C is kept as D⁻¹ [-C I]. A
// solve is then a chain of small products and of their transposes, so it stays symmetric and
// definite however the strips are rounded.

namespace MueLuAMGe {
namespace {

/// More than the rounding of the matrix that the residuals come from.
template <class Value>
constexpr double kDomainShift = std::is_same_v<Value, float> ? 3e-7 : 1e-13;

template <class Value>
Array<Value> factorDomains(const DomainMatrices& blocks, const DomainLayout& layout,
                           const std::vector<Offset>& factorStarts) {
  const GraphView firstColumns(layout.firstColumns);
  const Array<const Offset> starts = borrow(factorStarts);
  Array<Value> factors = uninitialized<Value>("Schwarz factors", factorStarts.back());
  const auto factor = KOKKOS_LAMBDA(LocalAlgebra algebra, int i) {
    const int size = firstColumns.length(i) * kFactorStrip;
    int band = 0;
    for (int s = 0; s < firstColumns.length(i); ++s)
      band = larger(band, (s + 1) * kFactorStrip - firstColumns[i][s]);
    const Small u = algebra.bandOfZeros(size, band);
    blocks.fill(algebra, i, kDomainShift<Value>, u, band);
    algebra.factor(u, size, band);
    const Small inverse = algebra.zeros(kFactorStrip, kFactorStrip);
    const Small product = algebra.zeros(size, kFactorStrip);
    Value* strip = factors.data() + starts(i);
    for (int top = 0; top < size; top += kFactorStrip) {
      const int first = firstColumns[i][top / kFactorStrip];
      const int width = top + kFactorStrip - first;
      invertFactor(algebra.team(), readOnly(u.dense().from(top, top)), inverse.dense(),
                   kFactorStrip);
      LocalAlgebra spare = algebra;
      multiply<Update::set>(algebra.team(), asIs(u.dense().from(first, top)),
                            readOnly(spare.transposeOf(inverse).dense()), product.dense(),
                            {top - first, kFactorStrip, kFactorStrip});
      algebra.forEach(kFactorStrip, [&](int k) {
        for (int j = 0; j < width; ++j) {
          strip[k * width + j] =
              static_cast<Value>(first + j < top ? -product[j][k] : inverse[k][first + j - top]);
        }
      });
      strip += Offset{kFactorStrip} * width;
    }
  };
  const int n = blocks.domains.largest() + kFactorStrip;
  forEachProblem("factor domains", static_cast<int>(starts.size()) - 1,
                 bandArea(n, layout.widestStrip()) + 3 * area(n, kFactorStrip), n, factor);
  return factors;
}

/// y = A⁻¹ y
template <class Value>
KOKKOS_FORCEINLINE_FUNCTION void solveInPlace(const Value* strip, const int* firstColumns,
                                              int strips, double* y) {
  constexpr int kAhead = 1024;
  for (int s = 0, top = 0; s < strips; ++s, top += kFactorStrip) {
    const double* from = y + firstColumns[s];
    const int width = top + kFactorStrip - firstColumns[s];
    Pack sums[kFactorStrip] = {};
    for (int j = 0; j < width; j += kLanes) {
      const Value* ahead = strip + kAhead + j * kFactorStrip;
      prefetch(ahead, ahead + kLanes * kFactorStrip);
      AMGE_UNROLL
      for (int k = 0; k < kFactorStrip; ++k)
        sums[k] += load(strip + k * width + j) * load(from + j);
    }
    AMGE_UNROLL
    for (int k = 0; k < kFactorStrip; ++k) y[top + k] = sumOfLanes(sums[k]);
    strip += Offset{kFactorStrip} * width;
  }
  for (int s = strips - 1, top = s * kFactorStrip; s >= 0; --s, top -= kFactorStrip) {
    double* to = y + firstColumns[s];
    const int width = top + kFactorStrip - firstColumns[s];
    strip -= Offset{kFactorStrip} * width;
    Pack known[kFactorStrip];
    AMGE_UNROLL
    for (int k = 0; k < kFactorStrip; ++k) known[k] = broadcast(y[top + k]);
    for (int j = width - kLanes; j >= 0; j -= kLanes) {
      Pack total = j < width - kFactorStrip ? load(to + j) : Pack{};
      AMGE_UNROLL
      for (int k = 0; k < kFactorStrip; ++k) total += load(strip + k * width + j) * known[k];
      store(to + j, total);
    }
  }
}

template <class Value>
struct SweepDomains {
  Slices<Value> rows;
  const int* firstSliceOf;
  const int* nodeStarts;
  const int* starts;
  const int* nodes;
  const int* stripStarts;
  const int* firstColumns;
  const Offset* factorStarts;
  const Value* factors;
  Dense work;  ///< a row for each run
  const int* runStarts;
  bool back;
  const double* b;
  double* x;

  KOKKOS_FUNCTION void solveOn(int domain, double* y) const {
    constexpr int kNodesAhead = 2;  // they lie far apart
    const int last = starts[domain + 1];
    int size = 0;
    for (int k = starts[domain]; k < last; ++k) {
      if (k + kNodesAhead < last) rows.prefetchSlice(firstSliceOf[nodes[k + kNodesAhead]]);
      const int first = nodeStarts[nodes[k]];
      for (int slice = firstSliceOf[nodes[k]]; slice < firstSliceOf[nodes[k] + 1]; ++slice) {
        rows.times(slice, 1, x, [&](auto some, auto sum) {
          const auto residual = some.get(b) - sum;
          some.row += size - first;
          some.set(y, residual);
        });
      }
      size += nodeStarts[nodes[k] + 1] - first;
    }
    const int strips = stripStarts[domain + 1] - stripStarts[domain];
    while (size < strips * kFactorStrip) y[size++] = 0;
    solveInPlace(factors + factorStarts[domain], firstColumns + stripStarts[domain], strips, y);
    for (int k = starts[domain]; k < last; ++k) {
      for (int i = nodeStarts[nodes[k]]; i < nodeStarts[nodes[k] + 1]; ++i) x[i] += *y++;
    }
  }

  KOKKOS_FUNCTION void operator()(int run) const {
    const int first = runStarts[run];
    const int last = runStarts[run + 1];
    for (int k = first; k < last; ++k) solveOn(back ? first + last - 1 - k : k, work[run]);
  }
};

}  // namespace

SchwarzDomains::SchwarzDomains(const DomainLayout& layout, Rounds rounds,
                               const BlockMatrix& symmetric, const ConstVector& magnitudes,
                               const BlockMatrix& whole, Precision precision)
    : rows_(whole, precision),
      rounds_(std::move(rounds)),
      nodeStarts_(upload("node starts", whole.rowStarts)),
      starts_(upload("domain starts", layout.order.starts)),
      nodes_(upload("domain nodes", layout.order.entries)),
      stripStarts_(upload("strip starts", layout.firstColumns.starts)),
      firstColumns_(upload("first columns", layout.firstColumns.entries)) {
  std::vector<int> slices{0};
  for (int node = 0; node < whole.rowNodes(); ++node)
    appendRange(slices, SlicedEll::slicesPerNode(whole.height(node)));
  firstSliceOf_ = upload("first slices", slices);
  std::vector<Offset> starts{0};
  for (int i = 0; i < layout.nodes.size(); ++i) starts.push_back(starts.back() + layout.entries(i));
  factorStarts_ = upload("factor starts", starts);
  const DomainMatrices blocks(layout, symmetric, magnitudes);
  if (precision == Precision::single) {
    singleFactors_ = factorDomains<float>(blocks, layout, starts);
  } else {
    fullFactors_ = factorDomains<double>(blocks, layout, starts);
  }
  constexpr int kCacheLine = 8;  // which two threads should not share
  workPerRun_ = padded(blocks.domains.largest() + kFactorStrip) + 2 * kCacheLine;
  work_ = zeros<double>("domain vectors", Offset{rounds_.mostRuns()} * workPerRun_);
  bytesOfSweep_ = singleFactors_.size() * sizeof(float) + fullFactors_.size() * sizeof(double) +
                  rows_.bytes() * nodes_.size() / std::max(1, whole.rowNodes());
}

template <class Value>
void SchwarzDomains::sweepIn(int round, bool back, const Array<Value>& factors,
                             const ConstVector& b, const Vector& x) const {
  Kokkos::parallel_for(
      "MueLuAMGe::Schwarz sweep", runsOf(rounds_[round]),
      SweepDomains<Value>{rows_.view<Value>(), firstSliceOf_.data(), nodeStarts_.data(),
                          starts_.data(), nodes_.data(), stripStarts_.data(), firstColumns_.data(),
                          factorStarts_.data(), factors.data(), Dense{work_.data(), workPerRun_},
                          rounds_[round].data(), back, b.data(), x.data()});
}

void SchwarzDomains::sweep(int first, int last, const ConstVector& b, const Vector& x) const {
  const bool back = last < first;
  for (int k = 0; k < std::abs(last - first); ++k) {
    const int round = back ? first - 1 - k : first + k;
    if (rows_.precision() == Precision::single) {
      sweepIn(round, back, singleFactors_, b, x);
    } else {
      sweepIn(round, back, fullFactors_, b, x);
    }
  }
}

}  // namespace MueLuAMGe
