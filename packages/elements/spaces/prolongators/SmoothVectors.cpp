#include "elements/spaces/prolongators/SmoothVectors.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "MueLuAMGe/Error.hpp"
#include "elements/spaces/prolongators/LocalPlans.hpp"
#include "kernels/sparse/SlicedEll.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

bool isFixedUnknown(const BlockSystem& system, int unknown) {
  return !system.fixed.empty() && system.fixed[system.numbering.rowOfUnknown[unknown]];
}

/// Whether most free unknowns lie in nodes whose size is a multiple of `components`.
bool fitsNodes(const BlockSystem& system, int components) {
  constexpr double kMost = 0.6;
  const NodeSpace& nodes = system.nodes;
  double margin = 0;
  for (int node = 0; node < nodes.owned(); ++node) {
    if (isFixedUnknown(system, nodes.starts()[node])) continue;
    margin += nodes.sizeOf(node) * ((nodes.sizeOf(node) % components == 0 ? 1 : 0) - kMost);
  }
  return nodes.comm().sum(margin) > 0;
}

/// Whether half of the vectors or more have little energy for their size.
bool areSmooth(const BlockSystem& system, const SlicedEll& matrix,
               const std::vector<Vector>& vectors) {
  constexpr double kSmooth = 0.15;
  const int size = system.nodes.ownedUnknowns();
  const Vector image = uninitialized<double>("product", size);
  std::size_t smooth = 0;
  for (const Vector& x : scaledSolutions(system, vectors)) {
    matrix.multiply(1, withGhosts(system.nodes, x), 0, image);
    if (system.nodes.comm().sum(dot(x, image, size) - kSmooth * dot(x, x, size)) < 0) ++smooth;
  }
  return 2 * smooth >= vectors.size();
}

std::vector<Vector> componentsOf(const NodeSpace& nodes, const std::vector<double>& vector,
                                 int components) {
  std::vector<Vector> parts;
  for (int component = 0; component < components; ++component) {
    std::vector<double> part(vector.size(), 0.0);
    for (int node = 0; node < nodes.owned(); ++node) {
      for (int i = nodes.starts()[node] + component; i < nodes.starts()[node + 1]; i += components)
        part[i] = vector[i];
    }
    parts.push_back(upload("component", part));
  }
  return parts;
}

}  // namespace

std::vector<Vector> normalizedVectors(const BlockSystem& system,
                                      const std::vector<std::vector<double>>& onRows) {
  const Communicator& comm = system.nodes.comm();
  std::vector<Vector> vectors;
  bool anyFree = false;
  bool allZero = true;
  for (const std::vector<double>& given : onRows) {
    std::vector<double> values(given.size(), 0.0);
    double largest = 0;
    for (int i = 0; i < system.nodes.ownedUnknowns(); ++i) {
      if (isFixedUnknown(system, i)) continue;
      anyFree = true;
      values[i] = given[system.numbering.rowOfUnknown[i]];
      largest = std::max(largest, std::abs(values[i]));
    }
    largest = comm.max(largest);
    allZero = allZero && largest == 0;
    for (double& value : values) value /= largest > 0 ? largest : 1;
    vectors.push_back(upload("smooth vector", values));
  }
  if (comm.any(anyFree) && allZero) {
    throw InputError(
        "the vectors of the null space are zero on all free unknowns; give smooth ones, such as "
        "constants or rigid body modes");
  }
  return vectors;
}

std::vector<Vector> splitByComponent(const BlockSystem& system, std::vector<Vector> vectors) {
  constexpr int kMostComponents = 6;
  if (vectors.size() != 1) return vectors;
  const std::vector<double> values = download(vectors[0]);
  bool varies = false;
  for (int i = 0; i < system.nodes.ownedUnknowns(); ++i)
    varies = varies || (values[i] != 1 && !isFixedUnknown(system, i));
  if (system.nodes.comm().any(varies)) return vectors;

  std::optional<SlicedEll> matrix;
  for (int components = kMostComponents; components > 1; --components) {
    if (!fitsNodes(system, components)) continue;
    if (!matrix) matrix.emplace(system.scaled, Precision::full);
    std::vector<Vector> parts = componentsOf(system.nodes, values, components);
    if (areSmooth(system, *matrix, parts)) return parts;
  }
  return vectors;
}

}  // namespace MueLuAMGe
