#pragma once

// Our dense products and Cholesky factors beside a loop over BLAS or LAPACK, on the same matrices.

#include <numeric>

#include "Timing.hpp"
#include "kernels/dense/Dense.hpp"
#include "kernels/sparse/BlockDiagonal.hpp"

extern "C" {
void dgemm_(const char* transposeA, const char* transposeB, const int* m, const int* n,
            const int* k, const double* alpha, const double* a, const int* lda, const double* b,
            const int* ldb, const double* beta, double* c, const int* ldc, std::size_t,
            std::size_t);
void dpotrf_(const char* part, const int* n, double* a, const int* lda, int* info, std::size_t);
void dtrtri_(const char* part, const char* unit, const int* n, double* a, const int* lda, int* info,
             std::size_t, std::size_t);
}

namespace MueLuAMGe {

struct SquareStored {
  ConstVector a;
  Vector c;
  int size;

  KOKKOS_FUNCTION void operator()(const Team& team, int k, Workspace /*work*/) const {
    const ConstDense factor{a.data() + Offset{k} * size * size, size};
    multiply<Update::set>(team, asIs(factor), factor, {c.data() + Offset{k} * size * size, size},
                          {size, size, size});
  }
};

inline double sumOfSquares(const std::vector<double>& x) {
  return std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
}

/// Symmetric, diagonally dominant matrices, one after another.
inline std::vector<double> definiteMatrices(int size, int count) {
  std::vector<double> values;
  for (Offset k = 0; k < count; ++k) {
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j)
        values.push_back(i == j ? size
                                : noise((k * size + std::max(i, j)) * size + std::min(i, j)));
    }
  }
  return values;
}

inline void timeProducts(int size) {
  const int count = std::max(1, 100000 / (size * size));
  const std::vector<double> a = definiteMatrices(size, count);
  const SquareStored square{borrow(a), zeros<double>("products", a.size()), size};
  const std::string name = std::to_string(count) + " products of size " + std::to_string(size);
  double seconds = medianSeconds(15, [&] { forEachTask("benchmark", count, {}, square); });
  printLine(name, seconds, sumOfSquares(download(square.c)));
  std::vector<double> c(a.size());
  const double one = 1;
  const double zero = 0;
  seconds = medianSeconds(15, [&] {
    for (std::size_t k = 0; k < a.size(); k += a.size() / count)
      dgemm_("N", "N", &size, &size, &size, &one, &a[k], &size, &a[k], &size, &zero, &c[k], &size,
             1, 1);
  });
  printLine(name + " (LAPACK)", seconds, sumOfSquares(c));
}

/// L⁻¹, as the block scaling and the dense coarsest solver need it.
inline void timeInverseFactors(int size) {
  const int count = std::max(1, 100000 / (size * size));
  const int repeats = size < 1000 ? 15 : 3;
  const std::vector<double> a = definiteMatrices(size, count);
  const std::vector<int> starts = startsOf(std::vector<int>(count, size));
  BlockMatrix matrix = makeBlockMatrix(starts, starts, diagonalGraph(count));
  matrix.values = upload("matrices", a);
  const Vector magnitudes = upload("magnitudes", std::vector<double>(starts.back(), size));
  const std::string name =
      std::to_string(count) + " inverse Cholesky factors of size " + std::to_string(size);
  Vector inverse;
  double seconds =
      medianSeconds(repeats, [&] { inverse = factorDiagonal(matrix, magnitudes).inverse.values; });
  printLine(name, seconds, sumOfSquares(download(inverse)));
  std::vector<double> x;
  seconds = medianSeconds(repeats, [&] {
    x = a;
    int info = 0;
    for (std::size_t k = 0; k < a.size(); k += a.size() / count) {
      dpotrf_("L", &size, &x[k], &size, &info, 1);
      dtrtri_("L", "N", &size, &x[k], &size, &info, 1, 1);
      for (Offset j = 0; j < size; ++j) std::fill_n(&x[k + j * size], j, 0.0);
    }
  });
  printLine(name + " (LAPACK)", seconds, sumOfSquares(x));
}

}  // namespace MueLuAMGe
