#include "elements/level/ElementSet.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {
namespace {

/// Convection leaves constants in the null space of an element or of its transpose, but not in that
/// of its symmetric part S. With K the skew part, S ± diag(K 1) has them back, and the added
/// diagonals of neighbours cancel where the flow has no sources.
std::vector<double> balancedSymmetricParts(const Elements& elements, bool& nearlySymmetric) {
  constexpr double kRounding = 1e-4;
  std::vector<double> values;
  std::vector<double> skewSums;
  for (std::size_t e = 0; e < elements.size(); ++e) {
    const std::size_t size = elements.unknownCount(e);
    skewSums.assign(size, 0.0);
    double along = 0;
    double squares = 0;
    for (std::size_t i = 0; i < size; ++i) {
      double symmetricSum = 0;
      for (std::size_t j = 0; j < size; ++j) {
        symmetricSum += (elements.entry(e, i, j) + elements.entry(e, j, i)) / 2;
        const double skew = (elements.entry(e, i, j) - elements.entry(e, j, i)) / 2;
        skewSums[i] += skew;
        nearlySymmetric &=
            skew * skew <=
            kRounding * kRounding * std::abs(elements.entry(e, i, i) * elements.entry(e, j, j));
      }
      along += symmetricSum * skewSums[i];
      squares += skewSums[i] * skewSums[i];
    }
    const double sign = squares > 0 ? std::clamp(std::round(-along / squares), -1.0, 1.0) : 0;
    const std::size_t first = values.size();
    values.insert(values.end(), elements.lowerTriangle(e),
                  elements.lowerTriangle(e) + size * (size + 1) / 2);
    for (std::size_t i = 0; i < size; ++i) values[first + i * (i + 3) / 2] += sign * skewSums[i];
  }
  return values;
}

}  // namespace

struct ElementValues {
  /// The lower triangles of all the elements, valid for as long as those are.
  static ConstVector of(const Elements& elements) {
    const auto& parts = elements.onDevice_;
    if (parts.empty()) return borrow(elements.values_);
    if (elements.values_.empty() && parts.size() == 1)
      return ConstVector(parts[0].data, parts[0].size);
    const Vector all = uninitialized<double>("element triangles", elements.valueOffsets_.back());
    Offset end = 0;
    const auto append = [&](const ConstVector& part) {
      const Offset first = std::exchange(end, end + static_cast<Offset>(part.size()));
      Kokkos::deep_copy(slice(all, first, end), part);
    };
    append(borrow(elements.values_));
    for (const auto& part : parts) append(ConstVector(part.data, part.size));
    return all;
  }
};

ElementSet viewOf(const Elements& elements) {
  ElementSet set;
  if (elements.size() == 0) return set;
  set.starts.reserve(elements.size() + 1);
  for (std::size_t element = 0; element < elements.size(); ++element)
    appendRange(set.starts, static_cast<Offset>(elements.unknownCount(element)));
  set.ids = HostArray<const GlobalIndex>(elements.unknowns(0), set.starts.back());
  set.values = ElementValues::of(elements);
  if (!elements.isSymmetric())
    set.values = upload("symmetric parts", balancedSymmetricParts(elements, set.wereSymmetric));
  return set;
}

ElementSet elementsOnNodes(const Graph& nodes, const std::vector<int>& nodeStarts,
                           const std::vector<GlobalIndex>& ids) {
  const auto sizeOf = [&](int node) { return nodeStarts[node + 1] - nodeStarts[node]; };
  ElementSet set;
  for (int element = 0; element < nodes.size(); ++element) {
    Offset size = 0;
    for (const int node : nodes[element]) size += sizeOf(node);
    appendRange(set.starts, size);
  }
  const HostArray<GlobalIndex> all("MueLuAMGe::coarse element ids", set.starts.back());
  GlobalIndex* next = all.data();
  for (const int node : nodes.entries)
    next = std::copy_n(ids.data() + nodeStarts[node], sizeOf(node), next);
  set.ids = all;
  return set;
}

std::vector<Offset> triangleStarts(const std::vector<int>& starts) {
  std::vector<Offset> triangles(starts.size(), 0);
  for (std::size_t i = 1; i < starts.size(); ++i) {
    const Offset size = starts[i] - starts[i - 1];
    triangles[i] = triangles[i - 1] + size * (size + 1) / 2;
  }
  return triangles;
}

}  // namespace MueLuAMGe
