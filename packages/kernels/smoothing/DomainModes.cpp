#include "kernels/smoothing/DomainModes.hpp"

#include "kernels/dense/SymmetricEigen.hpp"
#include "kernels/smoothing/DomainMatrices.hpp"

namespace MueLuAMGe {
namespace {

/// What the local eigenproblems may give a null vector.
constexpr double kRoundingOfEnergy = 2e-11;

struct RankModes {
  DomainMatrices blocks;
  BlockView modes;
  Vector values;
  double threshold;
  Vector compliances;  ///< the largest of each patch

  /// Q A⁻¹ Qᵀ, for the modes Q and the domain's block A, in the upper triangle.
  KOKKOS_FUNCTION Small compliance(LocalAlgebra& algebra, int i) const {
    const int count = modes.height(i);
    const Small g = algebra.zeros(count, count);
    LocalAlgebra spare = algebra;
    const Patch domain = blocks.domains[i];
    const int size = domain.unknowns();
    const Small a = spare.zeros(size + count, size + count);
    blocks.fill(spare, i, 0, a);
    algebra.forEach(count, [&](int k) {
      domain.forEachColumn(modes, i, [&](int j, const double* column) {
        a[blocks.positions[i][j]][size + k] = column[k];
      });
    });
    spare.factor(a, size);
    algebra.forEach(count, [&](int k) {
      for (int j = k; j < count; ++j) g[k][j] = -a[size + k][size + j];
    });
    return g;
  }

  // With the compliance CᵀC, Λ y = μ (CᵀC)⁻¹ y becomes C Λ Cᵀ w = μ w for y = Cᵀ w.
  KOKKOS_FUNCTION void operator()(LocalAlgebra algebra, int i) const {
    const int count = modes.height(i);
    double* value = &values(modes.rowStarts(i));
    const Small c = compliance(algebra, i);
    algebra.forEach(1, [&](int /*once*/) {
      for (int k = 0; k < count; ++k) compliances(i) = larger(compliances(i), c[k][k]);
    });
    algebra.raiseDiagonal(c, kRoundingOfEnergy);
    algebra.factor(c, count);
    algebra.forEach(count, [&](int k) {
      for (int j = 0; j < k; ++j) c[k][j] = 0;
    });
    const Small weighted = algebra.transposeOf(c);
    algebra.forEach(count, [&](int k) {
      for (int j = 0; j < count; ++j) weighted[k][j] *= larger(0.0, value[k] - kRoundingOfEnergy);
    });
    const Small s = algebra.product(c, weighted);
    const Eigenpairs pairs =
        lowestEigenpairs(algebra.team(), s.dense(), count, {threshold, 1, count},
                         algebra.take(eigenWorkspace(count, count)));
    const Small y = algebra.orthonormalRows(
        algebra.transposedProduct({pairs.vectors.data, count, pairs.count, pairs.vectors.stride},
                                  c),
        count, 0);
    const auto width = static_cast<int>((modes.panel(i + 1) - modes.panel(i)) / count);
    const Small panel{modes.panel(i), width, count, count};
    const Small turned = algebra.product(panel, algebra.transposeOf(y));
    algebra.forEach(width, [&](int j) {
      for (int k = 0; k < count; ++k) panel[j][k] = k < y.rows ? turned[j][k] : 0;
    });
    algebra.forEach(count, [&](int k) { value[k] = k < y.rows ? pairs.values[k] : HUGE_VAL; });
  }
};

}  // namespace

double rankBeyondDomains(const BlockMatrix& modes, std::vector<double>& values, double threshold,
                         const DomainLayout& domains, const BlockMatrix& matrix,
                         const ConstVector& magnitudes) {
  const RankModes kernel{DomainMatrices(domains, matrix, magnitudes), BlockView(modes),
                         upload("mode values", values), threshold,
                         zeros<double>("compliances", modes.rowNodes())};
  const int m = longestRange(modes.rowStarts);
  const int n = kernel.blocks.domains.largest() + m;
  forEachProblem("rank modes", modes.rowNodes(), area(n, n) + 5 * area(m, m) + eigenWorkspace(m, m),
                 n, kernel);
  values = download(kernel.values);
  const std::vector<double> all = download(kernel.compliances);
  return all.empty() ? 0 : *std::max_element(all.begin(), all.end());
}

}  // namespace MueLuAMGe
