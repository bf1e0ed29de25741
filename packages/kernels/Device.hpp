#pragma once

// Where the kernels run, and how arrays get there. Patterns and plans are made on the host, in
// vectors; values live in device arrays. On a CPU backend, moving between the two copies nothing.

#include <Kokkos_Core.hpp>
#include <cstdint>
#include <string>
#include <type_traits>
#include <vector>

#include "kernels/Host.hpp"
#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {

using Execution = Kokkos::DefaultExecutionSpace;
using Memory = Execution::memory_space;
using Range = Kokkos::RangePolicy<Execution, Kokkos::IndexType<int>>;

constexpr bool kRunsOnHost = Kokkos::SpaceAccessibility<Execution, Kokkos::HostSpace>::accessible;

/// A position among the values of a matrix, which may outnumber an int.
using Offset = std::int64_t;

template <class T>
using Array = Kokkos::View<T*, Memory>;
template <class T>
using HostArray = Kokkos::View<T*, Kokkos::HostSpace>;

/// For tests: if set, arrays come from it, and never share memory with the host, as on a GPU. It
/// can then hand out memory that only kernels may touch.
inline void* (*deviceAllocator)(std::size_t bytes) = nullptr;

template <class T>
Array<T> uninitialized(const std::string& label, std::size_t size) {
  if (deviceAllocator != nullptr)
    return Array<T>(static_cast<T*>(deviceAllocator(size * sizeof(T))), size);
  Array<T> array(Kokkos::view_alloc(Kokkos::WithoutInitializing, "MueLuAMGe::" + label), size);
  if (kRunsOnHost) mapPages(array.data(), size * sizeof(T));
  return array;
}

template <class T>
Array<T> zeros(const std::string& label, std::size_t size) {
  Array<T> array = uninitialized<T>(label, size);
  Kokkos::deep_copy(array, T{});
  return array;
}

template <class T>
Array<T> copyOf(const Array<T>& array) {
  Array<T> copy = uninitialized<T>("copy", array.size());
  Kokkos::deep_copy(copy, array);
  return copy;
}

inline bool sharesHostMemory() {
  return std::is_same_v<Memory, Kokkos::HostSpace> && deviceAllocator == nullptr;
}

/// A copy on the device that outlives the host's values.
template <class T>
Array<T> upload(const std::string& label, const T* values, std::size_t size) {
  Array<T> array = uninitialized<T>(label, size);
  Kokkos::deep_copy(array, HostArray<const T>(values, size));
  return array;
}
template <class T>
Array<T> upload(const std::string& label, const std::vector<T>& values) {
  return upload(label, values.data(), values.size());
}

/// The values on the device, valid for as long as the host's are.
template <class T>
Array<const T> borrow(const T* values, std::size_t size) {
  return sharesHostMemory() ? Array<const T>(values, size) : upload("borrowed", values, size);
}
template <class T>
Array<const T> borrow(const std::vector<T>& values) {
  return borrow(values.data(), values.size());
}

/// A Graph as kernels see it; valid for as long as the graph is.
struct GraphView {
  explicit GraphView(const Graph& graph)
      : starts(borrow(graph.starts)), entries(borrow(graph.entries)) {}

  KOKKOS_FORCEINLINE_FUNCTION int length(int row) const { return starts(row + 1) - starts(row); }
  KOKKOS_FORCEINLINE_FUNCTION const int* operator[](int row) const {
    return entries.data() + starts(row);
  }

  Array<const int> starts;
  Array<const int> entries;
};

/// The array itself if the host shares it, and else room for a copy. Kokkos::deep_copy() moves the
/// values either way.
template <class T, class Value = std::remove_const_t<T>>
HostArray<Value> hostMirror(const Array<T>& array) {
  if (sharesHostMemory()) return HostArray<Value>(const_cast<Value*>(array.data()), array.size());
  return HostArray<Value>(Kokkos::view_alloc(Kokkos::WithoutInitializing, "MueLuAMGe::mirror"),
                          array.size());
}

/// The values on the host, for reading; valid for as long as the array is.
template <class T>
HostArray<const T> onHost(const Array<T>& array) {
  const auto host = hostMirror(array);
  Kokkos::deep_copy(host, array);
  return host;
}

template <class T>
std::vector<std::remove_const_t<T>> download(const Array<T>& array) {
  const HostArray<const T> host = onHost(array);
  return {host.data(), host.data() + host.size()};
}

/// Entries [first, last) of an array, sharing its memory.
template <class T>
Array<T> slice(const Array<T>& array, Offset first, Offset last) {
  return Kokkos::subview(array, Kokkos::make_pair(first, last));
}

template <class T>
KOKKOS_FORCEINLINE_FUNCTION constexpr T smaller(T a, T b) {
  return b < a ? b : a;
}
template <class T>
KOKKOS_FORCEINLINE_FUNCTION constexpr T larger(T a, T b) {
  return a < b ? b : a;
}

/// Bits that look random and depend on the seed alone (the SplitMix64 mixer).
KOKKOS_INLINE_FUNCTION std::uint64_t scramble(std::uint64_t seed) {
  std::uint64_t bits = (seed + 1) * 0x9E3779B97F4A7C15ULL;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
  return bits ^ (bits >> 31U);
}

/// The same as a number in [-1, 1].
KOKKOS_INLINE_FUNCTION double noise(std::uint64_t seed) {
  return static_cast<double>(static_cast<std::int64_t>(scramble(seed))) * 0x1p-63;
}

}  // namespace MueLuAMGe
