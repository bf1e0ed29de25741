#include "gallery/mesh/CellMatrix.hpp"

#include <Teuchos_BLAS.hpp>
#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <stdexcept>

namespace MueLuAMGe {
namespace {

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
      for (int j = 0; j < size; ++j) {
        matrix[i * size + j] += cell.weight(q) * dot(flux, cell.gradient(q, j));
      }
    }
  }
  return matrix;
}

std::vector<double> elasticityMatrix(const CellQuadrature& cell, const Material& material,
                                     int dimension, bool isPlaneStress) {
  const double softening =
      isPlaneStress ? 2 * material.mu / (material.lambda + 2 * material.mu) : 1;
  const int size = cell.functions() * dimension;
  std::vector<double> matrix(static_cast<std::size_t>(size) * size, 0.0);
  for (int q = 0; q < cell.points(); ++q) {
    const double lambda = softening * material.lambda * cell.weight(q);
    const double mu = material.mu * cell.weight(q);
    for (int i = 0; i < cell.functions(); ++i) {
      for (int j = 0; j < cell.functions(); ++j) {
        const Point& g = cell.gradient(q, i);
        const Point& h = cell.gradient(q, j);
        const int corner = (i * size + j) * dimension;
        for (int a = 0; a < dimension; ++a) {
          matrix[corner + a * size + a] += mu * dot(g, h);
          for (int b = 0; b < dimension; ++b) {
            matrix[corner + a * size + b] += lambda * g[a] * h[b] + mu * g[b] * h[a];
          }
        }
      }
    }
  }
  return condensed(std::move(matrix), size, cell.nodes() * dimension);
}

}  // namespace MueLuAMGe
