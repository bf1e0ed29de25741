#include "kernels/local/WindowModes.hpp"

#include "kernels/local/LocalModes.hpp"
#include "kernels/local/PatchMatrices.hpp"

namespace MueLuAMGe {
namespace {

/// A coupling below this is rounding error, as the matrix has a unit diagonal.
constexpr double kNoCoupling = 1e-13;
/// The sum of a window's elements counts as singular below this.
constexpr double kNullElementEnergy = 1e-10;

struct SolveWindow {
  PatchView windows;
  PatchView reached;
  BlockView matrix;
  BlockView tentative;
  bool hasElements;
  PatchAssembler assemble;
  BlockView scaling;
  ConstVector rowWeights;
  Array<const int> spareModes;
  double tolerance;
  BlockView modes;  ///< with room for the most that each window may keep
  Array<int> counts;

  /// The Y with S_w = YᵀY: D^½ A_ww, less all that the unknowns outside can cancel. Each
  /// direction in which they can adds one to the null space.
  KOKKOS_FUNCTION Small rootOfComplement(LocalAlgebra& algebra, int i, int& nullity) const {
    const Patch window = windows[i];
    const Small y = submatrix(algebra, matrix, window, window);
    LocalAlgebra spare = algebra;
    const Small outside = couplingToOutside(spare, matrix, tentative, window, reached[i]);
    spare.forEach(window.count, [&](int k) {
      const double root = std::sqrt(rowWeights(window.firstSlot + k));
      for (int row = window.place(k); row < window.place(k + 1); ++row) {
        for (int j = 0; j < y.columns; ++j) y[row][j] *= root;
        for (int j = 0; j < outside.columns; ++j) outside[row][j] *= root;
      }
    });
    const Small q = spare.orthonormalRows(spare.transposeOf(outside), y.rows, kNoCoupling);
    const Small along = spare.product(q, y);
    spare.combine(-1, along, 0, along);
    spare.addProduct(transposed(q.dense()), along, y);
    nullity = q.rows;
    return y;
  }

  /// With Z the null space of Λ, returns W with WᵀW = (Λ + ZZᵀ)⁻¹, and turns y into
  /// Y (I - ZZᵀ) Wᵀ. Z is then among the modes with the eigenvalue 0.
  KOKKOS_FUNCTION Small reduceByElements(LocalAlgebra& algebra, int i, Small y) const {
    const int n = y.rows;
    const Small lambda = algebra.zeros(n, n);
    {
      LocalAlgebra spare = algebra;
      const Small inverse = submatrix(spare, scaling, windows[i], windows[i]);
      const Small half = spare.transposeOf(spare.product(inverse, assemble(spare, i, n)));
      spare.addProduct(asIs(inverse.dense()), half, lambda);
    }
    {
      LocalAlgebra spare = algebra;
      const Small z = lowestModes(spare, spare.pick(lambda, {n}, {n}), {kNullElementEnergy, 0, n});
      spare.combine(-1, spare.product(spare.product(y, spare.transposeOf(z)), z), 1, y);
      spare.addProduct(transposed(z.dense()), z, lambda);
    }
    const Small w = algebra.inverseFactor(lambda);
    LocalAlgebra spare = algebra;
    spare.combine(1, spare.product(y, spare.transposeOf(w)), 0, y);
    return w;
  }

  KOKKOS_FUNCTION void operator()(LocalAlgebra algebra, int i) const {
    const int room = modes.height(i);
    int nullity = 0;
    const Small y = rootOfComplement(algebra, i, nullity);
    const Small w = hasElements ? reduceByElements(algebra, i, y) : Small{};
    const Small s = algebra.transposedProduct(y, y);
    const int fewest = larger(nullity, 1);
    Small kept = lowestModes(
        algebra, s,
        {tolerance * algebra.largestEigenvalue(s), fewest, smaller(room, fewest + spareModes(i))});
    if (hasElements) kept = algebra.orthonormalRows(algebra.product(kept, w), y.rows, 0);
    keepModes(algebra, kept, modes, i, counts(i));
  }
};

}  // namespace

BlockMatrix windowModes(const WindowPlan& plan, const WindowSources& sources) {
  const Graph& windows = plan.windows.fineNodes;
  const Graph& reached = plan.windows.coarseNodes;
  std::vector<int> room;
  room.reserve(windows.size());
  for (int i = 0; i < windows.size(); ++i) {
    const int nullity = std::max(1, widthOf(reached[i], sources.tentative));
    room.push_back(std::min(widthOf(windows[i], sources.matrix), nullity + plan.spareModes[i]));
  }
  const BlockMatrix all = makeBlockMatrix(startsOf(room), sources.matrix.rowStarts, windows);
  const SolveWindow kernel{PatchView(windows, sources.matrix.rowStarts),
                           PatchView(reached, sources.tentative.columnStarts),
                           BlockView(sources.matrix),
                           BlockView(sources.tentative),
                           plan.windows.elements.size() > 0,
                           PatchAssembler(plan.windows, sources.elements),
                           BlockView(sources.scaling),
                           borrow(plan.rowWeights),
                           borrow(plan.spareModes),
                           plan.tolerance,
                           BlockView(all),
                           zeros<int>("mode counts", windows.size())};
  const int n = kernel.windows.largest();
  const int k = kernel.reached.largest();
  forEachProblem("window modes", windows.size(),
                 7 * area(n, n) + eigenWorkspace(n, n) + area(n, k) + area(k, n), n, kernel);
  return leadingRows(all, download(kernel.counts));
}

}  // namespace MueLuAMGe
