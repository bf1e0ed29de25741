#include "elements/level/LargestEigenvalue.hpp"

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <cmath>

#include "kernels/sparse/VectorProducts.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {

double largestEigenvalue(const BlockSystem& system, int steps) {
  constexpr double kExhausted = 1e-8;
  const NodeSpace& nodes = system.nodes;
  const int size = nodes.ownedUnknowns();
  const Halo halo(nodes);
  const BlockView matrix(system.scaled);
  const auto product = [&](const Vector& x, const Vector& y) {
    return nodes.comm().sum(dot(x, y, size));
  };
  Vector current = zeros<double>("Lanczos vector", nodes.unknowns());
  Vector previous = zeros<double>("Lanczos vector", nodes.unknowns());
  fillWithNoise(current, size, scramble(nodes.comm().rank()));
  std::vector<double> diagonal;
  std::vector<double> above;
  double norm = std::sqrt(product(current, current));
  for (int step = 0; step < steps && norm > kExhausted; ++step) {
    combine(1 / norm, current, 0, current, size);
    halo.update(current);
    multiplyBlocks(matrix, current, -norm, previous);
    diagonal.push_back(product(current, previous));
    combine(-diagonal.back(), current, 1, previous, size);
    std::swap(current, previous);
    norm = std::sqrt(product(current, current));
    above.push_back(norm);
  }
  int info = 0;
  Teuchos::LAPACK<int, double>().STEQR('N', static_cast<int>(diagonal.size()), diagonal.data(),
                                       above.data(), nullptr, 1, nullptr, &info);
  return diagonal.empty() ? 1 : std::max(1.0, diagonal.back());
}

}  // namespace MueLuAMGe
