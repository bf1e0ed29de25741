#pragma once

// Dense algebra for local problems of many steps. A team takes each new matrix from its workspace,
// like a stack, so that a kernel reads as its formulas do.

#include "kernels/dense/Cholesky.hpp"
#include "kernels/dense/Tridiagonalize.hpp"
#include "kernels/sparse/Schedule.hpp"

namespace MueLuAMGe {

/// A dense matrix that knows its size.
struct Small {
  double* data;
  int rows;
  int columns;
  int stride;

  KOKKOS_FORCEINLINE_FUNCTION Dense dense() const { return {data, stride}; }
  KOKKOS_FORCEINLINE_FUNCTION double* operator[](int row) const { return dense()[row]; }
  KOKKOS_FORCEINLINE_FUNCTION Small part(int row, int column, int height, int width) const {
    return {(*this)[row] + column, height, width, stride};
  }
};

/// Some rows or columns: `first` plus those listed, or without a list all from `first` on.
struct Choice {
  int count;
  const int* list = nullptr;
  int first = 0;

  KOKKOS_FORCEINLINE_FUNCTION int operator[](int i) const {
    return first + (list != nullptr ? list[i] : i);
  }
};

/// The workspace that a matrix takes.
KOKKOS_FORCEINLINE_FUNCTION constexpr Offset area(int rows, int columns) {
  return Offset{rows} * padded(columns);
}

/// Tiles reach so far beyond a band, on both sides together.
constexpr int kBandMargin = kTileColumns + 4 * kLanes + 2 * kTileRows;
KOKKOS_FORCEINLINE_FUNCTION constexpr Offset bandArea(int size, int band) {
  return area(size + size / kBandMargin + 2, band + kBandMargin);
}

/// A copy shares the workspace, and what it takes is free again once it is gone.
class LocalAlgebra {
 public:
  KOKKOS_FUNCTION LocalAlgebra(const Team& team, Workspace work, Offset reals)
      : team_(team), next_(work.reals), end_(work.reals + reals), integers_(work.integers) {}

  KOKKOS_FORCEINLINE_FUNCTION const Team& team() const { return team_; }

  template <class Body>
  KOKKOS_FORCEINLINE_FUNCTION void forEach(int count, const Body& body) const {
    teamFor(team_, count, body);
  }

  KOKKOS_FUNCTION double* take(Offset reals) {
    double* taken = next_;
    next_ += (reals + kLanes - 1) / kLanes * kLanes;
    if (next_ > end_) Kokkos::abort("MueLuAMGe: a local problem outgrew its workspace");
    return taken;
  }

  KOKKOS_FUNCTION Small zeros(int rows, int columns) {
    const Small m{take(area(rows, columns)), rows, columns, padded(columns)};
    clearRows(team_, m.dense(), rows);
    return m;
  }

  /// A square matrix whose rows share memory beyond `band` entries from the diagonal on.
  KOKKOS_FUNCTION Small bandOfZeros(int size, int band) {
    const Small room = zeros(size + size / kBandMargin + 2, band + kBandMargin);
    return {room.data, size, size, room.stride};
  }

  KOKKOS_FUNCTION Small pick(Small m, Choice rows, Choice columns) {
    const Small result = zeros(rows.count, columns.count);
    forEach(rows.count, [&](int i) {
      for (int j = 0; j < columns.count; ++j) result[i][j] = m[rows[i]][columns[j]];
    });
    return result;
  }

  KOKKOS_FUNCTION Small transposeOf(Small m) {
    const Small result = zeros(m.columns, m.rows);
    copyTransposed(team_, readOnly(m.dense()), result.dense(), m.columns, m.rows);
    return result;
  }

  /// c += a b
  KOKKOS_FUNCTION void addProduct(Strided a, Small b, Small c) const {
    multiply<Update::add>(team_, a, readOnly(b.dense()), c.dense(), {c.rows, c.columns, b.rows});
  }

  KOKKOS_FUNCTION Small product(Small a, Small b) {
    const Small c = zeros(a.rows, b.columns);
    addProduct(asIs(a.dense()), b, c);
    return c;
  }

  /// aᵀ b
  KOKKOS_FUNCTION Small transposedProduct(Small a, Small b) {
    const Small c = zeros(a.columns, b.columns);
    addProduct(transposed(a.dense()), b, c);
    return c;
  }

  /// y = a x + b y
  KOKKOS_FUNCTION void combine(double a, Small x, double b, Small y) const {
    forEach(y.rows, [&](int i) {
      for (int j = 0; j < y.columns; ++j) y[i][j] = a * x[i][j] + b * y[i][j];
    });
  }

  /// Of two rows that begin where their matrices do.
  KOKKOS_FUNCTION double dot(const double* x, const double* y, int size) const {
    const double sum = dotOfRows(x, y, size);
    teamWait(team_);
    return sum;
  }

  KOKKOS_FUNCTION void raiseDiagonal(Small m, double share) const {
    forEach(m.rows, [&](int i) { m[i][i] += share * std::fabs(m[i][i]); });
  }

  /// As eliminate(), on a whole matrix. Zeros above the envelope cost nothing.
  KOKKOS_FUNCTION void factor(Small m, int pivots, int band = kNoBand) const {
    constexpr double kNullPivot = 1e-13;
    LocalAlgebra spare = *this;
    double* floor = spare.take(pivots);
    forEach(pivots, [&](int i) { floor[i] = kNullPivot * std::fabs(m[i][i]); });
    forEach(packCount(m.rows), [&](int pack) {
      int row = larger(0, pack * kLanes - band);
      while (row < pack * kLanes && sumOfLanes(magnitude(load(m[row] + pack * kLanes))) == 0) ++row;
      integers_[pack] = row;
    });
    eliminate(team_, {m.dense(), m.rows, pivots, floor, integers_, band});
  }

  /// x = U⁻¹ x, with U the leading rows and columns of what factor() has left.
  KOKKOS_FUNCTION void solveUpper(Small u, Small x) const {
    forColumnTiles(team_, 0, x.columns, [&](int column, int count) {
      const Dense y = x.dense().from(0, column);
      for (int bottom = x.rows; bottom > 0; bottom -= kTileRows) {
        const int top = larger(0, bottom - kTileRows);
        multiplyNarrow<Update::subtract>(asIs(u.dense().from(top, bottom)),
                                         readOnly(y.from(bottom, 0)), y.from(top, 0),
                                         {bottom - top, count, x.rows - bottom});
        for (int k = bottom - 1; k >= top; --k) {
          const double scale = u[k][k] > 0 ? 1 / u[k][k] : 0;
          for (int j = 0; j < count; ++j) y[k][j] *= scale;
          for (int i = top; i < k; ++i) {
            for (int j = 0; j < count; ++j) y[i][j] -= u[i][k] * y[k][j];
          }
        }
      }
    });
  }

  /// The lower triangular W with WᵀW = m⁻¹, without the null directions. Destroys m.
  KOKKOS_FUNCTION Small inverseFactor(Small m) {
    factor(m, m.rows);
    const Small w = zeros(m.rows, m.rows);
    invertFactor(team_, readOnly(m.dense()), w.dense(), m.rows);
    return w;
  }

  /// Makes the rows orthonormal on their first `width` entries, and returns them. A row goes if
  /// what is new in it is no longer than `least`, or than rounding explains.
  KOKKOS_FUNCTION Small orthonormalRows(Small m, int width, double least) const {
    constexpr double kRounding = 1e-12;
    int rank = 0;
    for (int i = 0; i < m.rows && rank < width; ++i) {
      double* x = m[i];
      const double before = std::sqrt(dot(x, x, width));
      for (int k = 0; k < 2 * rank; ++k) {  // twice is enough
        const double* q = m[k % rank];
        const double along = dot(x, q, width);
        forEach(m.columns, [&](int j) { x[j] -= along * q[j]; });
      }
      const double length = std::sqrt(dot(x, x, width));
      if (!(length > least + kRounding * before)) continue;
      forEach(m.columns, [&](int j) { m[rank][j] = x[j] * (1 / length); });
      ++rank;
    }
    return m.part(0, 0, rank, m.columns);
  }

  /// Of a semidefinite matrix, by the power method: a few percent too low.
  KOKKOS_FUNCTION double largestEigenvalue(Small m) const {
    constexpr int kSteps = 20;
    LocalAlgebra spare = *this;
    const Small x = spare.zeros(1, m.rows);
    forEach(m.rows, [&](int i) { x[0][i] = noise(i); });
    double length = 1;
    for (int step = 0; step < kSteps && length > 0; ++step) {
      const Small y = LocalAlgebra(spare).product(x, m);
      length = std::sqrt(dot(y[0], y[0], m.rows));
      if (length > 0) combine(1 / length, y, 0, x);
    }
    return length;
  }

 private:
  const Team& team_;
  double* next_;
  double* end_;
  int* integers_;
};

/// Runs problem(algebra, i) for i in 0..count-1, with room for matrices of `reals` entries in all,
/// of which none has more than `largest` rows.
template <class Problem>
void forEachProblem(const std::string& label, int count, Offset reals, int largest,
                    const Problem& problem) {
  constexpr int kSpareRows = 8;  // what the algebra takes for itself
  reals += area(kSpareRows, largest + kLanes);
  forEachTask(
      label, count, {reals, largest + 1}, KOKKOS_LAMBDA(const Team& team, int i, Workspace work) {
        problem(LocalAlgebra(team, work, reals), i);
      });
}

/// The same for problems that add to the nodes of their footprints.
template <class Problem>
void forEachWritingProblem(const std::string& label, const Footprints& footprints, Offset reals,
                           int largest, const Problem& problem) {
  std::vector<Offset> work(footprints.writes.size() + 1);
  for (std::size_t i = 0; i < work.size(); ++i) work[i] = static_cast<Offset>(i) * reals;
  const Schedule schedule = scheduleOfAll(footprints, work);
  const Rounds rounds(schedule);
  const Array<const int> items = borrow(schedule.runs.entries);
  for (int round = 0; round < rounds.size(); ++round) {
    const Array<const int> runs = rounds[round];
    const auto solveRun = KOKKOS_LAMBDA(const LocalAlgebra& algebra, int run) {
      for (int k = runs(run); k < runs(run + 1); ++k) {
        problem(algebra, items(k));
        teamWait(algebra.team());
      }
    };
    forEachProblem(label, static_cast<int>(runs.size()) - 1, reals, largest, solveRun);
  }
}

}  // namespace MueLuAMGe
