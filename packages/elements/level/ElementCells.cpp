// The part of Elements that takes Kokkos views. Their ids come to the host, where patterns are
// made; their values stay on the device, unless a caller on the host asks for one.

#include <algorithm>
#include <cstring>

#include "MueLuAMGe/Elements.hpp"
#include "kernels/elements/PackCells.hpp"
#include "kernels/sparse/Graph.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {
namespace {

using CellArray = Elements::CellArray;

bool isInHostMemory(const CellArray& array) {
  return std::strcmp(array.space, Kokkos::HostSpace::name()) == 0;
}

/// The entries from its first to its last, gaps included.
std::size_t spanOf(const CellArray& array) {
  std::size_t last = 0;
  for (const int k : {0, 1, 2}) last += (array.extents[k] - 1) * array.strides[k];
  return last + 1;
}

template <class Id>
std::vector<GlobalIndex> idsOnHost(const CellArray& array) {
  const auto* first = static_cast<const Id*>(array.data);
  const HostArray<const Id> all = isInHostMemory(array)
                                      ? HostArray<const Id>(first, spanOf(array))
                                      : onHost(Array<const Id>(first, spanOf(array)));
  std::vector<GlobalIndex> ids;
  ids.reserve(array.extents[0] * array.extents[1]);
  for (std::size_t cell = 0; cell < array.extents[0]; ++cell) {
    for (std::size_t i = 0; i < array.extents[1]; ++i)
      ids.push_back(all[cell * array.strides[0] + i * array.strides[1]]);
  }
  return ids;
}

}  // namespace

void Elements::appendCells(const CellArray& ids, const CellArray& matrices) {
  const std::size_t cells = ids.extents[0];
  const std::size_t dofs = ids.extents[1];
  if (ids.extents[2] != 1 || matrices.extents != std::array{cells, dofs, dofs}) {
    if (defect_.empty()) {
      defect_ = "the views from element " + std::to_string(size()) +
                " on do not fit; give ids as (cell, dof), and matrices as (cell, dof, dof)";
    }
    return;
  }
  if (cells * dofs == 0) return;
  Kokkos::fence();
  const std::vector<GlobalIndex> given =
      ids.bytes == sizeof(int) ? idsOnHost<int>(ids) : idsOnHost<GlobalIndex>(ids);
  const auto* values = static_cast<const double*>(matrices.data);
  const ConstVector all = isInHostMemory(matrices) ? borrow(values, spanOf(matrices))
                                                   : ConstVector(values, spanOf(matrices));
  const auto stride = [&](int k) { return static_cast<Offset>(matrices.strides[k]); };
  const CellMatrices onDevice{all.data(), checkedIndex(cells), checkedIndex(dofs),
                              stride(0),  stride(1),           stride(2)};

  const std::size_t before = size();
  std::vector<int> positions;
  std::vector<Offset> starts{0};
  for (auto cell = given.begin(); cell != given.end(); cell += onDevice.dofs) {
    givenIds_.assign(cell, cell + onDevice.dofs);
    const auto kept = static_cast<Offset>(appendIds());
    positions.insert(positions.end(), positions_.begin(), positions_.end());
    starts.push_back(starts.back() + kept * (kept + 1) / 2);
  }
  if (const auto triangles = packTriangles(onDevice, positions, starts)) {
    const auto appendTo = [array = *triangles](std::vector<double>& all) {
      const HostArray<const double> host = onHost(array);
      all.insert(all.end(), host.data(), host.data() + host.size());
    };
    onDevice_.push_back({triangles->data(), triangles->size(), appendTo});
    return;
  }
  // The host names defects, and keeps skew parts.
  unknownOffsets_.resize(before + 1);
  valueOffsets_.resize(before + 1);
  unknowns_.resize(unknownOffsets_.back());
  const std::vector<double> host = downloadCells(onDevice);
  for (std::size_t cell = 0; cell < cells; ++cell)
    add(given.data() + cell * dofs, dofs, host.data() + cell * dofs * dofs);
}

}  // namespace MueLuAMGe
