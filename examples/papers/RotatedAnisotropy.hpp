#pragma once

// The model problem and the two-grid method of Chen and Greenbaum, 2015.

#include <Teuchos_LAPACK.hpp>
#include <cmath>

#include "MueLuAMGe/Preconditioner.hpp"
#include "gallery/Box.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe::Chen {

/// Equation 1 with bilinear elements, n × n interior nodes and a load of ones.
inline LinearSystem rotatedAnisotropy(int n, double theta, MPI_Comm comm, double epsilon = 1e-3) {
  Gallery::Share share;
  MPI_Comm_rank(comm, &share.rank);
  MPI_Comm_size(comm, &share.ranks);
  const Gallery::Tensor tensor = Gallery::along({std::sin(theta), std::cos(theta), 0}, epsilon);
  LinearSystem system = assemble(
      Gallery::diffusion(Gallery::Box({n + 1, n + 1}, Gallery::kAllFaces), tensor, share), comm);
  system.rhs->putScalar(1);
  return system;
}

/// Two levels and potential aggregates of 4 × 4 nodes, with a step of Jacobi before and after. Its
/// damping is the paper's, from Gershgorin's bound for θ = π/4 and ε = 0.001.
inline Teuchos::ParameterList twoGridMethod(const std::string& selection) {
  Teuchos::ParameterList list = methodParameters("aligned-aggregation");
  setOption(list, "spectral: selection", selection);
  setOption(list, "agglomeration: potential size", "16");
  setOption(list, "max levels", "2");
  setOption(list, "coarse: max dense size", "0");
  Teuchos::ParameterList jacobi;
  jacobi.set("factory", "TrilinosSmoother").set("type", "RELAXATION");
  jacobi.sublist("ParameterList")
      .set("relaxation: type", "Jacobi")
      .set("relaxation: damping factor", 4.004 / 9.003);
  list.sublist("Factories").sublist("smoother") = jacobi;
  return list;
}

/// As the paper does for θ = π/6, aggregates the nodes next to the boundary too.
inline Teuchos::ParameterList withAllNodes(Teuchos::ParameterList list) {
  setOption(list, "aggregation: dominance", "1000");
  return list;
}

/// The aggregates of Figure 8 in each 4 × 4 block of an n × n grid, on one rank.
inline Teuchos::ParameterList withFigure8(int n) {
  constexpr int kPairAt[4][4] = {{0, 1, 2, 6}, {3, 4, 5, 6}, {7, 0, 1, 2}, {7, 3, 4, 5}};  // [y][x]
  Teuchos::ArrayRCP<int> labels(n * n);
  for (int x = 0; x < n; ++x) {
    for (int y = 0; y < n; ++y) labels[x * n + y] = 8 * (x / 4 * n + y / 4) + kPairAt[y % 4][x % 4];
  }
  Teuchos::ParameterList list = withAllNodes(twoGridMethod("given"));
  list.sublist("user data").set("ArrayRCP<LO> AggregateLabels", labels);
  return list;
}

/// Of I - M A: one minus the least eigenvalue of the Lanczos matrix that CG builds.
inline double spectralRadius(const CrsMatrix& a, const Operator& cycle) {
  constexpr int kSteps = 120;
  Tpetra::Vector<> residual(a.getRowMap());
  Tpetra::Vector<> direction(a.getRowMap());
  Tpetra::Vector<> image(a.getRowMap());
  residual.randomize();
  std::vector<double> diagonal;
  std::vector<double> above;
  for (double before = 0, length = 1; diagonal.size() < kSteps;) {
    cycle.apply(residual, image);
    const double now = residual.dot(image);
    const double memory = diagonal.empty() ? 0 : now / before;
    direction.update(1, image, memory);
    a.apply(direction, image);
    const double next = now / direction.dot(image);
    residual.update(-next, image, 1);
    if (!diagonal.empty()) above.push_back(std::sqrt(memory) / length);
    diagonal.push_back(1 / next + memory / length);
    before = now;
    length = next;
  }
  int info = 0;
  Teuchos::LAPACK<int, double>().STEQR('N', kSteps, diagonal.data(), above.data(), nullptr, 1,
                                       nullptr, &info);
  return 1 - diagonal.front();
}

}  // namespace MueLuAMGe::Chen
