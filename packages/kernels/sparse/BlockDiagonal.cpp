#include "kernels/sparse/BlockDiagonal.hpp"

#include "kernels/dense/Cholesky.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {
namespace {

/// A pivot below minus this share of its magnitude is no rounding error, even of single precision.
constexpr double kNegativeEnergy = 1e-4;

struct FactorBlock {
  BlockView matrix;
  Array<const double> magnitudes;
  BlockView factor;
  BlockView inverse;
  Array<double> scaledMagnitudes;
  Array<int> indefiniteNode;
  Array<int> nullDirections;

  KOKKOS_FUNCTION void factorNumber(int node, double pivot) const {
    const double magnitude = magnitudes(matrix.rowStarts(node));
    const bool usable = pivot > kNullEnergy * magnitude;
    if (pivot < -kNegativeEnergy * magnitude) Kokkos::atomic_fetch_min(&indefiniteNode(0), node);
    if (!usable) Kokkos::atomic_fetch_add(&nullDirections(0), 1);
    const double root = usable ? std::sqrt(pivot) : 0;
    *factor.panel(node) = root;
    *inverse.panel(node) = usable ? 1 / root : 0;
    scaledMagnitudes(matrix.rowStarts(node)) = usable ? larger(1.0, magnitude / pivot) : 1;
  }

  KOKKOS_FUNCTION void operator()(const Team& team, int node, Workspace work) const {
    const int size = matrix.height(node);
    if (size == 1) {
      teamFor(team, 1, [&](int /*once*/) { factorNumber(node, *matrix.diagonalBlock(node)); });
      return;
    }
    const double* magnitude = &magnitudes(matrix.rowStarts(node));
    const ConstDense block{matrix.diagonalBlock(node), size};
    const Dense u{work.reals, padded(size)};
    const Dense x = u.from(size, 0);
    double* floor = x[size];
    clearRows(team, u, size);
    teamFor(team, size, [&](int i) {
      floor[i] = kNullEnergy * magnitude[i];
      for (int j = i; j < size; ++j) u[i][j] = block[i][j];
    });
    if (eliminate(team, {u, size, size, floor, nullptr}) < -kNegativeEnergy / kNullEnergy) {
      Kokkos::atomic_fetch_min(&indefiniteNode(0), node);
    }
    invertFactor(team, readOnly(u), x, size);
    teamFor(team, size, [&](int i) {
      double scaled = 0;  // row i of L⁻¹ has unit energy
      for (int j = 0; j <= i; ++j) scaled += x[i][j] * x[i][j] * magnitude[j];
      const double keep = scaled * kNullEnergy < 1 ? 1 : 0;
      if (keep * scaled == 0) Kokkos::atomic_fetch_add(&nullDirections(0), 1);
      scaledMagnitudes(matrix.rowStarts(node) + i) = larger(1.0, keep * scaled);
      for (int j = 0; j < size; ++j) {
        inverse.panel(node)[Offset{j} * size + i] = j <= i ? keep * x[i][j] : 0;
        factor.panel(node)[Offset{i} * size + j] = j >= i ? keep * u[i][j] : 0;
      }
    });
  }
};

struct ScalePanel {
  BlockView matrix;
  BlockView d;
  bool bothSides;

  /// For a D whose blocks are all single numbers.
  KOKKOS_FUNCTION void operator()(int node) const {
    const int height = matrix.height(node);
    const double left = bothSides ? d.values(node) : 1;
    const double* right = d.values.data();
    double* value = matrix.panel(node);
    prefetchAhead(value, matrix.panel(node + 1) - value);
    matrix.forEachColumn(node, [&](int /*other*/, int j) {
      if (height == 1) {
        *value *= left * right[j];
      } else {
        for (int i = 0; i < height; ++i) value[i] *= right[j];
      }
      value += height;
    });
  }

  KOKKOS_FUNCTION void operator()(const Team& team, int node, Workspace work) const {
    const int height = matrix.height(node);
    const Dense panel{matrix.panel(node), height};
    const Dense copy{work.reals, height};
    const auto size = static_cast<int>(matrix.panel(node + 1) - panel.data);
    if (size == 0) return;
    teamFor(team, packCount(size), [&](int pack) { prefetchBeyond(panel.data + pack * kLanes); });
    if (bothSides && height > 1) {
      multiply<Update::set>(team, asIs(panel), {d.panel(node), height}, copy,
                            {size / height, height, height});
    } else {
      const double factor = bothSides ? *d.panel(node) : 1;
      teamFor(team, size, [&](int i) { copy.data[i] = factor * panel.data[i]; });
    }
    for (int b = matrix.blockStarts(node), column = 0; b < matrix.blockStarts(node + 1); ++b) {
      const int width = matrix.width(matrix.columns(b));
      const ConstDense factor{d.panel(matrix.columns(b)), width};
      if (width * height == 1) {
        if (team.team_rank() == 0) panel[column][0] = factor[0][0] * copy[column][0];
      } else {
        multiply<Update::set>(team, bothSides ? transposed(factor) : asIs(factor),
                              readOnly(copy.from(column, 0)), panel.from(column, 0),
                              {width, height, width});
      }
      column += width;
    }
  }
};

/// A node's block of D, for a loop that takes the nodes in order.
KOKKOS_FORCEINLINE_FUNCTION ConstDense streamedBlock(const BlockView& d, int node) {
  constexpr int kNodesAhead = 12;
  if (node + kNodesAhead + 1 < static_cast<int>(d.panelStarts.size()))
    prefetch(d.panel(node + kNodesAhead), d.panel(node + kNodesAhead + 1));
  return {d.panel(node), d.height(node)};
}

template <bool Enters>
void scaleWide(const char* label, const BlockView& d, const Array<const int>& rowOf,
               const ConstVector& x, const Vector& y) {
  Kokkos::parallel_for(
      label, Range(0, static_cast<int>(d.rowStarts.size()) - 1), KOKKOS_LAMBDA(int node) {
        const int first = d.rowStarts(node);
        const int size = d.height(node);
        const ConstDense block{d.panel(node), size};
        for (int i = 0; i < size; ++i) {
          Pack sums[kWide / kLanes] = {};
          for (int j = Enters ? 0 : i; j < (Enters ? i + 1 : size); ++j) {
            const double* from = x.data() + Offset{Enters ? rowOf(first + j) : first + j} * kWide;
            const double factor = Enters ? block[j][i] : block[i][j];
            for (int p = 0; p < kWide / kLanes; ++p) sums[p] += factor * load(from + p * kLanes);
          }
          double* to = y.data() + Offset{Enters ? first + i : rowOf(first + i)} * kWide;
          for (int p = 0; p < kWide / kLanes; ++p) store(to + p * kLanes, sums[p]);
        }
      });
}

void scalePanels(BlockMatrix& matrix, const BlockMatrix& d, bool bothSides) {
  const ScalePanel kernel{BlockView(matrix), BlockView(d), bothSides};
  if (d.hasUnitRows()) {
    Kokkos::parallel_for("MueLuAMGe::scale blocks", Range(0, matrix.rowNodes()), kernel);
    Kokkos::fence();
    return;
  }
  Offset largest = 0;
  for (int i = 0; i < matrix.rowNodes(); ++i) {
    largest = std::max(largest, matrix.panelStarts[i + 1] - matrix.panelStarts[i]);
  }
  forEachTask("scale blocks", matrix.rowNodes(), {largest, 0}, kernel);
}

}  // namespace

DiagonalFactors factorDiagonal(const BlockMatrix& matrix, const Array<const double>& magnitudes) {
  const int nodes = matrix.rowNodes();
  DiagonalFactors result{makeBlockDiagonal(matrix.rowStarts), makeBlockDiagonal(matrix.rowStarts),
                         uninitialized<double>("magnitudes", matrix.rowStarts.back()), -1, 0};
  const Array<int> indefinite = upload("indefinite node", std::vector<int>{nodes});
  const FactorBlock kernel{
      BlockView(matrix), magnitudes, BlockView(result.factor),        BlockView(result.inverse),
      result.magnitudes, indefinite, zeros<int>("null directions", 1)};
  const int largest = longestRange(matrix.rowStarts);
  if (largest == 1) {
    Kokkos::parallel_for(
        "MueLuAMGe::factor numbers", Range(0, nodes),
        KOKKOS_LAMBDA(int node) { kernel.factorNumber(node, *kernel.matrix.diagonalBlock(node)); });
  } else {
    forEachTask("factor diagonal", nodes, {Offset{2 * largest + 1} * padded(largest), 0}, kernel);
  }
  if (const int first = download(indefinite)[0]; first < nodes) result.indefiniteNode = first;
  result.nullDirections = download(kernel.nullDirections)[0];
  return result;
}

void scaleBothSides(BlockMatrix& matrix, const BlockMatrix& d) { scalePanels(matrix, d, true); }

void scaleColumns(BlockMatrix& matrix, const BlockMatrix& d) { scalePanels(matrix, d, false); }

void gatherScaled(const BlockView& d, const Array<const int>& rowOf, const Array<const double>& x,
                  const Array<double>& y) {
  const Range nodes(0, static_cast<int>(d.rowStarts.size()) - 1);
  if (d.unitRows) {
    Kokkos::parallel_for(
        "MueLuAMGe::gather scaled", nodes,
        KOKKOS_LAMBDA(int i) { y(i) = d.values(i) * x(rowOf(i)); });
    return;
  }
  Kokkos::parallel_for(
      "MueLuAMGe::gather scaled", nodes, KOKKOS_LAMBDA(int node) {
        const int first = d.rowStarts(node);
        const int size = d.height(node);
        if (size == 1) {
          y(first) = *d.panel(node) * x(rowOf(first));
          return;
        }
        const ConstDense block = streamedBlock(d, node);
        for (int i = 0; i < size; i += kLanes) {
          const FirstLanes lanes(smaller(int{kLanes}, size - i));
          Pack sum{};
          for (int j = 0; j < smaller(size, i + kLanes); ++j)
            sum += x(rowOf(first + j)) * lanes.load(block[j] + i);
          lanes.store(&y(first + i), sum);
        }
      });
}

void scatterScaled(const BlockView& d, const Array<const int>& rowOf, const Array<const double>& x,
                   double keep, const Array<double>& y) {
  const Range nodes(0, static_cast<int>(d.rowStarts.size()) - 1);
  if (d.unitRows) {
    Kokkos::parallel_for(
        "MueLuAMGe::scatter scaled", nodes,
        KOKKOS_LAMBDA(int i) { overwrite(y(rowOf(i)), keep, d.values(i) * x(i)); });
    return;
  }
  Kokkos::parallel_for(
      "MueLuAMGe::scatter scaled", nodes, KOKKOS_LAMBDA(int node) {
        const int first = d.rowStarts(node);
        const int size = d.height(node);
        if (size == 1) {
          overwrite(y(rowOf(first)), keep, *d.panel(node) * x(first));
          return;
        }
        const ConstDense block = streamedBlock(d, node);
        const int lastPack = (size - 1) / kLanes * kLanes;
        const FirstLanes tail(size - lastPack);
        const Pack end = tail.load(&x(first + lastPack));
        for (int j = 0; j < size; ++j) {
          Pack sum = end * tail.load(block[j] + lastPack);
          for (int i = j / kLanes * kLanes; i < lastPack; i += kLanes)
            sum += load(block[j] + i) * load(&x(first + i));
          overwrite(y(rowOf(first + j)), keep, sumOfLanes(sum));
        }
      });
}

void gatherScaledWide(const BlockView& d, const Array<const int>& rowOf,
                      const Array<const double>& x, const Array<double>& y) {
  scaleWide<true>("MueLuAMGe::gather scaled", d, rowOf, x, y);
}

void scatterScaledWide(const BlockView& d, const Array<const int>& rowOf,
                       const Array<const double>& x, const Array<double>& y) {
  scaleWide<false>("MueLuAMGe::scatter scaled", d, rowOf, x, y);
}

Array<double> multiplySquared(const BlockMatrix& matrix, const Array<const double>& x) {
  const BlockView m(matrix);
  Array<double> y = zeros<double>("magnitudes", matrix.rowStarts.back());
  Kokkos::parallel_for(
      "MueLuAMGe::multiply squared", Range(0, matrix.rowNodes()), KOKKOS_LAMBDA(int node) {
        const int height = m.height(node);
        for (int i = 0; i < height; ++i) {
          const double* value = m.panel(node) + i;
          double sum = 0;
          m.forEachColumn(node, [&](int /*other*/, int j) {
            sum += *value * *value * x(j);
            value += height;
          });
          y(m.rowStarts(node) + i) = sum;
        }
      });
  Kokkos::fence();
  return y;
}

}  // namespace MueLuAMGe
