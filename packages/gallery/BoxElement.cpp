#include "gallery/BoxElement.hpp"

#include <cmath>
#include <utility>

namespace MueLuAMGe::Gallery {
namespace {

struct GaussPoint {
  double position;
  double weight;
};

/// Root `i` of the Legendre polynomial of degree `count`, by Newton's method.
GaussPoint gaussPoint(int count, int i) {
  double x = std::cos(M_PI * (i + 0.75) / (count + 0.5));
  double slope = 1;
  for (int step = 0; step < 10; ++step) {
    double value = x;
    double previous = 1;
    for (int degree = 2; degree <= count; ++degree) {
      previous =
          std::exchange(value, ((2 * degree - 1) * x * value - (degree - 1) * previous) / degree);
    }
    slope = count * (x * value - previous) / (x * x - 1);
    x -= value / slope;
  }
  return {x, 2 / ((1 - x * x) * slope * slope)};
}

/// The Lagrange polynomial of one of order + 1 evenly spaced nodes in [-1, 1], or its slope.
double lagrange(int order, int node, double x, bool differentiate) {
  double value = 1;
  double slope = 0;
  for (int other = 0; other <= order; ++other) {
    if (other == node) continue;
    const double distance = 2.0 * (node - other) / order;
    const double factor = (x + 1 - 2.0 * other / order) / distance;
    slope = slope * factor + value / distance;
    value *= factor;
  }
  return differentiate ? slope : value;
}

Tensor cofactors(const Tensor& m) {
  Tensor result{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      result[i][j] = m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] -
                     m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3];
    }
  }
  return result;
}

void mirrorLowerTriangle(std::vector<double>& matrix, std::size_t size) {
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) matrix[j * size + i] = matrix[i * size + j];
  }
}

}  // namespace

BoxElement::BoxElement(const Box& box) : dimension_(box.dimension()) {
  if (box.tetrahedra) {
    weights_ = {1.0 / 6};
    referenceGradients_ = {-1, 1, 0, 0, -1, 0, 1, 0, -1, 0, 0, 1};
    return;
  }
  const int count = box.order + 1;
  const IndexRange grid{{0, 0, 0}, {count, count, dimension_ == 3 ? count : 1}};
  nodes_ = static_cast<int>(grid.size());
  grid.forEach([&](const Index& point) {
    Point x{};
    double& weight = weights_.emplace_back(1);
    for (int axis = 0; axis < dimension_; ++axis) {
      const GaussPoint gauss = gaussPoint(count, point[axis]);
      x[axis] = gauss.position;
      weight *= gauss.weight;
    }
    for (int derivative = 0; derivative < dimension_; ++derivative) {
      grid.forEach([&](const Index& node) {
        double& product = referenceGradients_.emplace_back(1);
        for (int axis = 0; axis < dimension_; ++axis) {
          product *= lagrange(box.order, node[axis], x[axis], axis == derivative);
        }
      });
    }
  });
}

void BoxElement::moveTo(const LatticeNode* nodes) {
  gradients_.assign(referenceGradients_.size(), 0);
  for (std::size_t point = 0; point < weights_.size(); ++point) {
    Tensor jacobian{};  // [reference axis][axis in space]
    if (dimension_ == 2) jacobian[2][2] = 1;
    for (int r = 0; r < dimension_; ++r) {
      for (int a = 1; a < nodes_; ++a) {
        const double slope = referenceGradients_[row(point, r) + a];
        for (int i = 0; i < 3; ++i) {
          jacobian[r][i] += slope * (nodes[a].position[i] - nodes[0].position[i]);
        }
      }
    }
    const Tensor cofactor = cofactors(jacobian);
    double determinant = 0;
    for (int i = 0; i < 3; ++i) determinant += jacobian[0][i] * cofactor[0][i];
    const double scale = std::sqrt(weights_[point] * std::abs(determinant)) / determinant;
    for (int i = 0; i < dimension_; ++i) {
      for (int r = 0; r < dimension_; ++r) {
        const double factor = scale * cofactor[r][i];
        for (int a = 0; a < nodes_; ++a) {
          gradients_[row(point, i) + a] += factor * referenceGradients_[row(point, r) + a];
        }
      }
    }
  }
}

void BoxElement::stiffness(const Tensor& tensor, std::vector<double>& matrix) const {
  const std::size_t size = nodes_;
  matrix.assign(size * size, 0);
  for (std::size_t point = 0; point < weights_.size(); ++point) {
    for (int i = 0; i < dimension_; ++i) {
      const double* slopes = &gradients_[row(point, i)];
      for (std::size_t a = 0; a < size; ++a) {
        double flux = 0;
        for (int j = 0; j < dimension_; ++j) flux += tensor[i][j] * gradients_[row(point, j) + a];
        for (std::size_t b = 0; b <= a; ++b) matrix[a * size + b] += flux * slopes[b];
      }
    }
  }
  mirrorLowerTriangle(matrix, size);
}

// With M the integral of grad(a) grad(b)^T, the block of nodes a and b is
// lambda M + mu M^T + mu trace(M) I.
void BoxElement::stiffness(const Elasticity& material, std::vector<double>& matrix) const {
  const double mu = material.young / (2 * (1 + material.poisson));
  const double lambda = 2 * mu * material.poisson / (1 - 2 * material.poisson);
  const std::size_t d = dimension_;
  const std::size_t size = nodes_ * d;
  matrix.resize(size * size);
  for (int a = 0; a < nodes_; ++a) {
    for (int b = 0; b <= a; ++b) {
      Tensor m{};
      for (std::size_t point = 0; point < weights_.size(); ++point) {
        for (int i = 0; i < dimension_; ++i) {
          for (int j = 0; j < dimension_; ++j) {
            m[i][j] += gradients_[row(point, i) + a] * gradients_[row(point, j) + b];
          }
        }
      }
      const double trace = m[0][0] + m[1][1] + m[2][2];
      for (std::size_t i = 0; i < d; ++i) {
        for (std::size_t j = 0; j < d; ++j) {
          matrix[(a * d + i) * size + b * d + j] =
              lambda * m[i][j] + mu * (m[j][i] + (i == j ? trace : 0));
        }
      }
    }
  }
  mirrorLowerTriangle(matrix, size);
}

}  // namespace MueLuAMGe::Gallery
