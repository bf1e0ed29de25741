#pragma once

// The lowest eigenpairs of a small symmetric matrix: reduce to tridiagonal form, count the wanted
// eigenvalues by inertia, then bisect and inverse-iterate with one eigenpair in each vector lane.

#include "kernels/dense/Tridiagonalize.hpp"

namespace MueLuAMGe {

/// All eigenvalues below the threshold, but no fewer than `fewest` and no more than `most`.
struct ModeRequest {
  double threshold;
  int fewest;
  int most;
  bool byMagnitude = false;  ///< "below" then means nearer to zero
};

/// How many eigenvalues lie below each lane's shift: the sign changes among the leading minors,
/// which need no division. T has norm at most 1.
KOKKOS_FORCEINLINE_FUNCTION Pack countBelow(Tridiagonal t, const double* squaredAbove, Pack shift) {
  constexpr int kStepsBeforeUnderflow = 12;
  Pack before{};
  Pack minor = broadcast(1);
  Pack negative{};
  Pack changes{};
  for (int first = 0; first < t.size; first += kStepsBeforeUnderflow) {
    if (first > 0) {
      const Pack scale = 1 / (magnitude(before) + magnitude(minor));
      before *= scale;
      minor *= scale;
    }
    for (int i = first; i < smaller(first + kStepsBeforeUnderflow, t.size); ++i) {
      const Pack next = (t.diagonal[i] - shift) * minor - squaredAbove[i] * before;
      const Pack nowNegative = next < 0 ? broadcast(1) : Pack{};
      changes += (nowNegative - negative) * (nowNegative - negative);
      negative = nowNegative;
      before = minor;
      minor = next;
    }
  }
  return changes;
}

/// Bisection stops at this width, relative to the norm. Inverse iteration shifts a little more than
/// that below an eigenvalue, so it amplifies a cluster evenly and its vectors stay independent.
constexpr double kBracket = 0x1p-40;

/// The middle of a bracket around eigenvalue number `index`, from 0, in each lane. Lanes from
/// number `wanted` on do not matter.
KOKKOS_FORCEINLINE_FUNCTION Pack bisect(Tridiagonal t, const double* squaredAbove, Pack index,
                                        int wanted) {
  Pack middle{};
  // Often all that is wanted are null vectors, and two counts show that.
  const Pack ends = laneNumbers() > 0 ? broadcast(kBracket / 2) : broadcast(-kBracket / 2);
  const Pack counts = countBelow(t, squaredAbove, ends);
  if (lane(counts, 0) <= lane(index, 0) && lane(counts, kLanes - 1) >= wanted) return middle;
  double step = 0.5;
  while (step > kBracket / 4) {
    middle += countBelow(t, squaredAbove, middle) > index ? broadcast(-step) : broadcast(step);
    step /= 2;
  }
  return middle;
}

/// The reciprocal pivots of T - shift = L D Lᵀ.
KOKKOS_FORCEINLINE_FUNCTION void factorShifted(Tridiagonal t, Pack shift, Dense reciprocals) {
  constexpr double kLeastPivot = 1e-17;
  Pack reciprocal{};
  for (int i = 0; i < t.size; ++i) {
    const Pack pivot = (t.diagonal[i] - shift) - t.above[i] * t.above[i] * reciprocal;
    reciprocal = 1 / (magnitude(pivot) < kLeastPivot ? broadcast(kLeastPivot) : pivot);
    store(reciprocals[i], reciprocal);
  }
}

KOKKOS_FORCEINLINE_FUNCTION void solveShifted(Tridiagonal t, Dense reciprocals, Dense x) {
  Pack last{};
  for (int i = 0; i < t.size; ++i) {
    last = (load(x[i]) - t.above[i] * last) * load(reciprocals[i]);
    store(x[i], last);
  }
  for (int i = t.size - 2; i >= 0; --i) {
    last = load(x[i]) - t.above[i + 1] * load(reciprocals[i]) * last;
    store(x[i], last);
  }
}

/// Modified Gram-Schmidt on `count` columns. `work` holds `size` reals.
KOKKOS_INLINE_FUNCTION void orthonormalize(const Team& team, Dense x, int size, int count,
                                           double* work) {
  for (int k = 0; k < count; ++k) {
    teamFor(team, size, [&](int i) { work[i] = x[i][k]; });
    const double squares = dotOfRows(work, work, size);
    const double scale = 1 / std::sqrt(squares);
    const int firstPack = k / kLanes;
    teamFor(team, packCount(count) - firstPack, [&](int pack) {
      const int column = (firstPack + pack) * kLanes;
      const Dense y = x.from(0, column);
      const Pack number = laneNumbers() + static_cast<double>(column - k);
      const Pack along = number > 0 ? combineRows(work, readOnly(y), size) / squares : Pack{};
      const Pack keep = number == 0 ? broadcast(scale) : broadcast(1);
      for (int i = 0; i < size; ++i) store(y[i], keep * load(y[i]) - work[i] * along);
    });
  }
}

/// Divides T by a bound on its norm, which it returns.
KOKKOS_INLINE_FUNCTION double normalize(const Team& team, Tridiagonal t, double* squaredAbove) {
  // An exact zero here would make all later minors vanish along with one.
  constexpr double kLeastSquare = 1e-40;
  double diagonal = 0;
  double above = 0;
  for (int i = 0; i < t.size; ++i) {
    diagonal = larger(diagonal, std::fabs(t.diagonal[i]));
    above = larger(above, std::fabs(t.above[i]));
  }
  const double norm = diagonal + above > 0 ? diagonal + 2 * above : 1;
  teamWait(team);
  teamFor(team, t.size, [&](int i) {
    t.diagonal[i] /= norm;
    t.above[i] /= norm;
    squaredAbove[i] = larger(t.above[i] * t.above[i], double{kLeastSquare});
  });
  return norm;
}

/// Consecutive eigenvalues, numbered from the lowest.
struct EigenvalueRange {
  int first;
  int count;
};

/// The eigenvalues of magnitude below `limit`, as far as the request's counts allow. Those of equal
/// magnitude are taken or left together.
KOKKOS_INLINE_FUNCTION EigenvalueRange nearestToZero(Tridiagonal t, const double* squaredAbove,
                                                     double limit, ModeRequest request) {
  constexpr double kTie = 1e-9;
  const auto within = [&](double radius) {
    const auto first = static_cast<int>(lane(countBelow(t, squaredAbove, broadcast(-radius)), 0));
    const auto last = static_cast<int>(lane(countBelow(t, squaredAbove, broadcast(radius)), 0));
    return EigenvalueRange{first, larger(0, last - first)};
  };
  const auto radiusOf = [&](int count) {
    double radius = 2;
    for (double step = 1; step > kTie / 4; step /= 2)
      radius -= within(radius - step).count >= count ? step : 0;
    return radius;
  };
  EigenvalueRange range = within(limit);
  if (range.count < request.fewest) range = within(radiusOf(request.fewest) + kTie);
  if (range.count > request.most) range = within(radiusOf(request.most + 1) - kTie);
  return range;
}

struct Eigenpairs {
  int count;
  const double* values;  ///< ascending, to about 1e-12 of the norm
  Dense vectors;         ///< orthonormal columns, with a padded stride
};

KOKKOS_FORCEINLINE_FUNCTION constexpr Offset eigenWorkspace(int size, int most) {
  return Offset{7} * padded(size) + Offset{2} * size * padded(smaller(size, most));
}

/// `a` holds both triangles, with zeros in the padding of its stride, and is destroyed. Its norm
/// should be within 1e±50. The result lies in `work`, which holds eigenWorkspace() reals.
KOKKOS_INLINE_FUNCTION Eigenpairs lowestEigenpairs(const Team& team, Dense a, int size,
                                                   ModeRequest request, double* work) {
  const Dense lines{work, padded(size)};
  const Tridiagonal t{size, lines[0], lines[1]};
  const Reflectors reflectors{a, lines[2]};
  double* squaredAbove = lines[3];
  double* values = lines[4];
  double* spare = lines[5];
  tridiagonalize(team, reflectors, t, spare);
  const double norm = normalize(team, t, squaredAbove);

  const double limit = smaller(2.0, larger(-2.0, request.threshold / norm));
  const auto below = static_cast<int>(lane(countBelow(t, squaredAbove, broadcast(limit)), 0));
  const EigenvalueRange range = request.byMagnitude
                                    ? nearestToZero(t, squaredAbove, limit, request)
                                    : EigenvalueRange{0, larger(below, request.fewest)};
  const int count = smaller(smaller(range.count, request.most), size);
  const Dense vectors{lines[7], padded(count)};
  const Dense reciprocals = vectors.from(size, 0);

  teamFor(team, packCount(count), [&](int pack) {
    const int column = pack * kLanes;
    const Pack value =
        bisect(t, squaredAbove, laneNumbers() + static_cast<double>(range.first + column),
               range.first + smaller(count, column + kLanes));
    store(values + column, value * norm);
    factorShifted(t, value - 2 * kBracket, reciprocals.from(0, column));
    for (int i = 0; i < size; ++i) {
      store(vectors[i] + column, Pack{});
      for (int k = column; k < smaller(column + kLanes, count); ++k)
        vectors[i][k] = noise(i + size * k);
    }
  });
  for (int iteration = 0; iteration < 2; ++iteration) {
    teamFor(team, packCount(count), [&](int pack) {
      solveShifted(t, reciprocals.from(0, pack * kLanes), vectors.from(0, pack * kLanes));
    });
    orthonormalize(team, vectors, size, count, spare);
  }
  applyReflectors(team, reflectors, size, vectors, count);
  return {count, values, vectors};
}

}  // namespace MueLuAMGe
