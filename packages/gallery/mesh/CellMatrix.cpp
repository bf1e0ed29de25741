#include "gallery/mesh/CellMatrix.hpp"

namespace MueLuAMGe {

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
                                     int dimension) {
  const int size = cell.nodes() * dimension;
  std::vector<double> matrix(static_cast<std::size_t>(size) * size, 0.0);
  for (int q = 0; q < cell.points(); ++q) {
    const double lambda = material.lambda * cell.weight(q);
    const double mu = material.mu * cell.weight(q);
    for (int i = 0; i < cell.nodes(); ++i) {
      for (int j = 0; j < cell.nodes(); ++j) {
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
  return matrix;
}

}  // namespace MueLuAMGe
