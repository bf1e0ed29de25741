#include "kernels/elements/ElementSchur.hpp"

#include "kernels/Team.hpp"

namespace MueLuAMGe {
namespace {

/// One step of elimination on the upper triangle of an n x n matrix.
KOKKOS_INLINE_FUNCTION void eliminateOne(const Team& team, double* work, int n, int firstKept,
                                         int step, double assembled) {
  constexpr double kNullPivot = 1e-5;
  const double* pivotRow = work + Offset{step} * n;
  const bool isNull = !(pivotRow[step] > kNullPivot * assembled);
  const int first = isNull ? firstKept : step + 1;
  const double inverse = 1 / (isNull ? assembled : pivotRow[step]);
  teamFor(team, n - first, [&](int offset) {
    const int i = first + offset;
    const double factor = pivotRow[i] * inverse;
    if (factor == 0) return;
    double* row = work + Offset{i} * n;
    const int end = isNull ? i + 1 : n;
    for (int j = i; j < end; ++j) row[j] -= factor * pivotRow[j];
  });
}

}  // namespace

Array<double> elementSchurComplements(const ElementMatrices& elements, const SchurPlan& plan,
                                      double sign) {
  std::vector<Offset> resultStarts{0};
  for (int element = 0; element < plan.places.size(); ++element) {
    const Offset kept = plan.keptStarts[element + 1] - plan.keptStarts[element];
    resultStarts.push_back(resultStarts.back() + kept * (kept + 1) / 2);
  }
  const GraphView places(plan.places);
  const Array<const int> keptStarts = borrow(plan.keptStarts);
  const Array<const double> diagonal = borrow(plan.diagonal);
  const Array<const Offset> first = borrow(resultStarts);
  Array<double> result = uninitialized<double>("element Schur complements", resultStarts.back());
  const auto task = KOKKOS_LAMBDA(const Team& team, int element, Workspace space) {
    const int n = places.length(element);
    const int kept = keptStarts(element + 1) - keptStarts(element);
    if (kept == 0) return;
    const int* place = places[element];
    const double* triangle = elements[element];
    double* work = space.reals;
    teamFor(team, n, [&](int i) {
      for (int j = i; j < n; ++j) {
        const Offset row = larger(place[i], place[j]);
        work[Offset{i} * n + j] =
            sign * triangle[row * (row + 1) / 2 + smaller(place[i], place[j])];
      }
    });
    const int firstKept = n - kept;
    for (int step = 0; step < firstKept; ++step)
      eliminateOne(team, work, n, firstKept, step, diagonal(places.starts(element) + step));
    teamFor(team, kept, [&](int i) {
      double* row = result.data() + first(element) + Offset{i} * (i + 1) / 2;
      for (int j = 0; j <= i; ++j) row[j] = -work[Offset{firstKept + j} * n + firstKept + i];
    });
  };
  const Offset largest = longestRange(plan.places.starts);
  forEachTask("element Schur complements", plan.places.size(), {largest * largest, 0}, task);
  return result;
}

}  // namespace MueLuAMGe
