#include "gallery/mesh/CellMatrix.hpp"

#include <Teuchos_BLAS.hpp>
#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <stdexcept>

namespace MueLuAMGe {
namespace {

void mirrorLowerTriangle(std::vector<double>& matrix, int size) {
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < i; ++j) matrix[j * size + i] = matrix[i * size + j];
  }
}

/// The Schur complement of a symmetric matrix on its first unknowns.
std::vector<double> condensed(std::vector<double> matrix, int size, int kept) {
  if (kept == size) return matrix;
  std::vector<double> solved = matrix;
  int info = 0;
  Teuchos::LAPACK<int, double>().POSV('L', size - kept, kept, &solved[kept * size + kept], size,
                                      &solved[kept], size, &info);
  if (info != 0) throw std::logic_error("the incompatible modes of a cell have no energy");
  std::vector<double> result(static_cast<std::size_t>(kept) * kept);
  for (int i = 0; i < kept; ++i) std::copy_n(&matrix[i * size], kept, &result[i * kept]);
  Teuchos::BLAS<int, double>().GEMM(Teuchos::NO_TRANS, Teuchos::NO_TRANS, kept, kept, size - kept,
                                    -1.0, &matrix[kept * size], size, &solved[kept], size, 1.0,
                                    result.data(), kept);
  return result;
}

}  // namespace

std::vector<double> diffusionMatrix(const CellQuadrature& cell, const Material& material) {
  const int size = cell.nodes();
  const auto& k = material.conductivity;
  std::vector<double> matrix(static_cast<std::size_t>(size) * size, 0.0);
  for (int q = 0; q < cell.points(); ++q) {
    for (int i = 0; i < size; ++i) {
      const Point& g = cell.gradient(q, i);
      const Point flux{dot(k[0], g), dot(k[1], g), dot(k[2], g)};
      for (int j = 0; j <= i; ++j)
        matrix[i * size + j] += cell.weight(q) * dot(flux, cell.gradient(q, j));
    }
  }
  mirrorLowerTriangle(matrix, size);
  return matrix;
}

// With M the integral of grad(i) grad(j)^T, the block of functions i and j is
// lambda M + mu M^T + mu trace(M) I.
std::vector<double> elasticityMatrix(const CellQuadrature& cell, const Material& material,
                                     int dimension, bool isPlaneStress) {
  const double mu = material.mu;
  const double lambda = material.lambda * (isPlaneStress ? 2 * mu / (material.lambda + 2 * mu) : 1);
  const int size = cell.functions() * dimension;
  std::vector<double> matrix(static_cast<std::size_t>(size) * size);
  for (int i = 0; i < cell.functions(); ++i) {
    for (int j = 0; j <= i; ++j) {
      std::array<Point, 3> m{};
      for (int q = 0; q < cell.points(); ++q) {
        for (int a = 0; a < 3; ++a)
          addMultiple(m[a], cell.weight(q) * cell.gradient(q, i)[a], cell.gradient(q, j));
      }
      const double trace = m[0][0] + m[1][1] + m[2][2];
      for (int a = 0; a < dimension; ++a) {
        for (int b = 0; b < dimension; ++b) {
          matrix[(i * dimension + a) * size + j * dimension + b] =
              lambda * m[a][b] + mu * (m[b][a] + (a == b ? trace : 0));
        }
      }
    }
  }
  mirrorLowerTriangle(matrix, size);
  return condensed(std::move(matrix), size, cell.nodes() * dimension);
}

}  // namespace MueLuAMGe
