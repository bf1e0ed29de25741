#include "kernels/local/MomentFunctions.hpp"

#include "kernels/local/PatchMatrices.hpp"

namespace MueLuAMGe {
namespace {

/// The matrix is singular on a support that covers a floating body.
constexpr double kSupportShift = 1e-9;

/// With the constraints C φ = g and A = UᵀU, eliminating A from [A Cᵀ f] gives Y = U⁻ᵀCᵀ and
/// y = U⁻ᵀf. Then φ = U⁻¹(y + Yλ), where YᵀY λ = g - Yᵀy.
struct SolveMoments {
  PatchView supports;
  PatchView neighbours;
  BlockView matrix;
  BlockView shares;
  VectorTable vectors;
  VectorTable moments;
  VectorTable loads;  ///< if there are any, g is zero
  BlockView functions;
  Vector energies;
  Array<int> dependent;

  /// g, from the columns of Cᵀ.
  KOKKOS_FUNCTION Small wantedMoments(LocalAlgebra& algebra, int t, Small constraints) const {
    const int m = vectors.count;
    const Small g = algebra.zeros(constraints.columns, m);
    if (loads.count > 0) return g;
    LocalAlgebra spare = algebra;
    const int first = m * neighbours[t].placeOf(t);
    const Small gram =
        spare.transposedProduct(constraints.part(0, first, constraints.rows, m),
                                rowsOfTable(spare, vectors, matrix.rowStarts, supports[t]));
    spare.combine(1, gram, 0, g.part(first, 0, m, m));
    spare.factor(gram, m);
    spare.forEach(m, [&](int k) {
      if (!(gram[k][k] > 0)) dependent(0) = 1;
    });
    return g;
  }

  KOKKOS_FUNCTION void fillFront(LocalAlgebra algebra, int t, Small front) const {
    const Patch support = supports[t];
    const int n = support.unknowns();
    const int m = vectors.count;
    forEachEntry(algebra, matrix, support, support,
                 [&](int /*k*/, int i, int j, double entry) { front[i][j] = entry; });
    algebra.raiseDiagonal(front, kSupportShift);
    const Small weighted = rowsOfTable(algebra, moments, matrix.rowStarts, support);
    forEachEntry(algebra, shares, support, neighbours[t],
                 [&](int /*k*/, int i, int j, double share) {
                   for (int v = 0; v < m; ++v) front[i][n + j * m + v] = share * weighted[i][v];
                 });
    algebra.combine(1, rowsOfTable(algebra, loads, matrix.rowStarts, support), 0,
                    front.part(0, front.columns - m, n, loads.count));
  }

  KOKKOS_FUNCTION void operator()(LocalAlgebra algebra, int t) const {
    const int n = supports[t].unknowns();
    const int m = vectors.count;
    const int c = m * neighbours[t].count;
    const Small front = algebra.zeros(n + c + m, n + c + m);
    fillFront(algebra, t, front);
    const Small constraints = front.part(0, n, n, c);
    const Small g = wantedMoments(algebra, t, constraints);
    algebra.factor(front, n);

    const Small schur = algebra.pick(front, {c, nullptr, n}, {c, nullptr, n});
    algebra.combine(-1, schur, 0, schur);
    algebra.combine(1, front.part(n, n + c, c, m), 1, g);
    const Small w = algebra.inverseFactor(schur);
    const Small phi = front.part(0, n + c, n, m);
    algebra.addProduct(asIs(constraints.dense()),
                       algebra.transposedProduct(w, algebra.product(w, g)), phi);
    if (loads.count == 0) {
      const Small products = algebra.transposedProduct(phi, phi);
      algebra.forEach(m, [&](int k) { energies(t * m + k) = products[k][k]; });
    }
    algebra.solveUpper(front, phi);
    algebra.forEach(n, [&](int i) {
      for (int k = 0; k < m; ++k)
        functions.panel(t)[Offset{i} * m + k] =
            phi[i][k] * (loads.count > 0 ? energies(t * m + k) : 1);
    });
  }
};

}  // namespace

bool solveMomentProblems(const MomentProblems& problems, const BlockMatrix& functions,
                         const VectorTable& loads) {
  const SolveMoments kernel{PatchView(functions.blocks, problems.matrix.rowStarts),
                            PatchView(problems.neighbours, problems.shares.columnStarts),
                            BlockView(problems.matrix),
                            BlockView(problems.shares),
                            problems.vectors,
                            problems.moments,
                            loads,
                            BlockView(functions),
                            problems.energies,
                            zeros<int>("dependent vectors", 1)};
  const int m = problems.vectors.count;
  const int c = m * kernel.neighbours.largest();
  const int n = kernel.supports.largest() + c + m;
  forEachProblem("moment problems", functions.rowNodes(),
                 area(n, n) + 2 * area(c, c) + 6 * area(n, m), n, kernel);
  return download(kernel.dependent)[0] == 0;
}

void combineFunctions(const std::vector<double>& a, const BlockMatrix& x,
                      const std::vector<double>& b, const BlockMatrix& y) {
  const auto m = static_cast<int>(a.size());
  const ConstVector ofX = borrow(a);
  const ConstVector ofY = borrow(b);
  const ConstVector from = x.values;
  const Vector to = y.values;
  Kokkos::parallel_for(
      "MueLuAMGe::combine functions", Range(0, checkedIndex(y.nonzeros() / m)),
      KOKKOS_LAMBDA(int column) {
        const Offset first = Offset{column} * m;
        for (int k = 0; k < m; ++k) overwrite(to(first + k), ofY(k), ofX(k) * from(first + k));
      });
  Kokkos::fence();
}

}  // namespace MueLuAMGe
