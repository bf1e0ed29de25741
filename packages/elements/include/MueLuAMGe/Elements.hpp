#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "MueLuAMGe/GlobalIndex.hpp"

namespace MueLuAMGe {

/// This rank's share of the element matrices whose sum is the assembled matrix.
///
/// Each element is added on exactly one rank, whichever ranks own its rows. A negative id marks an
/// eliminated unknown, whose row and column are ignored. Fixed unknowns that the matrix keeps as
/// rows need no marking.
///
/// With constraints u = C v, the elements are given as they are, and the matrix must be the
/// condensed CᵀKC. A constrained unknown has no row in it, or one with only a diagonal entry.
///
/// Adding never throws on a malformed element, since the other ranks would then hang. The first
/// defect is remembered, and the set-up reports it on every rank.
class Elements {
 public:
  struct Term {
    GlobalIndex unknown;
    double weight;
  };
  /// The unknown equals the sum of the terms.
  struct Constraint {
    GlobalIndex unknown;
    std::vector<Term> terms;
  };

  /// Adds a `count` x `count` matrix on the given unknowns, row by row. It need not be symmetric.
  template <class Id>
  void add(const Id* unknowns, std::size_t count, const double* matrix) {
    givenIds_.assign(unknowns, unknowns + count);
    append(matrix, count * count);
  }

  /// The same for containers. The matrix is a contiguous one, whose size is checked, or else any
  /// object with entries `matrix(i, j)`.
  template <class Ids, class Values>
  void add(const Ids& unknowns, const Values& matrix) {
    givenIds_.assign(std::begin(unknowns), std::end(unknowns));
    if constexpr (IsContiguous<Values>::value) {
      append(std::data(matrix), static_cast<std::size_t>(std::size(matrix)));
    } else {
      givenValues_.clear();
      for (std::size_t i = 0; i < givenIds_.size(); ++i) {
        for (std::size_t j = 0; j < givenIds_.size(); ++j) givenValues_.push_back(matrix(i, j));
      }
      append(givenValues_.data(), givenValues_.size());
    }
  }

  /// Adds many elements from two Kokkos views, or DynRankViews, as Intrepid2 and Panzer have them:
  /// signed `ids` as (cell, dof) and `matrices` as (cell, dof, dof), in any layout, in the memory
  /// of the host or the device. Symmetric matrices are packed on the device and never pass through
  /// the host. The views may be reused afterwards. This object must then not outlive Kokkos.
  template <class Ids, class Matrices>
  void addCells(const Ids& ids, const Matrices& matrices) {
    using Id = typename Ids::non_const_value_type;
    static_assert(std::is_signed_v<Id> && std::is_integral_v<Id> && sizeof(Id) >= sizeof(int),
                  "ids must be int, long or long long");
    static_assert(std::is_same_v<typename Matrices::non_const_value_type, double>,
                  "matrices must be double");
    appendCells(CellArray(ids), CellArray(matrices));
  }

  /// Makes an unknown a weighted sum of others, given as pairs of an id and a weight, as in
  /// `constrain(7, {{3, 0.5}, {4, 0.5}})`. With no terms it is fixed. A constant term does not
  /// change the matrix, so it is left out.
  ///
  /// Any rank may give a constraint, or several, before or after the elements. The terms may be
  /// constrained in turn. The set-up refuses cycles, and constraints that contradict each other.
  template <class Pairs = std::initializer_list<Term>>
  void constrain(GlobalIndex unknown, const Pairs& terms) {
    Constraint given{unknown, {}};
    for (const auto& [id, weight] : terms)
      given.terms.push_back({static_cast<GlobalIndex>(id), static_cast<double>(weight)});
    append(std::move(given));
  }

  /// As they were given on this rank, less the terms that are eliminated or have no weight.
  const std::vector<Constraint>& constraints() const { return constraints_; }

  /// Optional: makes room for that many elements of that size.
  void reserve(std::size_t elements, std::size_t unknownsPerElement);

  std::size_t size() const { return unknownOffsets_.size() - 1; }

  /// An element as stored: eliminated unknowns are gone, and repeated ones are merged.
  std::size_t unknownCount(std::size_t element) const {
    return static_cast<std::size_t>(unknownOffsets_[element + 1] - unknownOffsets_[element]);
  }
  const GlobalIndex* unknowns(std::size_t element) const {
    return unknowns_.data() + unknownOffsets_[element];
  }
  /// The lower triangle of its symmetric part, row by row: entry (i, j), j <= i, is at i (i + 1) /
  /// 2 + j.
  const double* lowerTriangle(std::size_t element) const {
    if (!onDevice_.empty()) downloadValues();
    return values_.data() + valueOffsets_[element];
  }
  double entry(std::size_t element, std::size_t i, std::size_t j) const {
    if (!onDevice_.empty()) downloadValues();
    const std::size_t place = static_cast<std::size_t>(valueOffsets_[element]) +
                              (i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i);
    if (place >= skew_.size()) return values_[place];
    return values_[place] + (i >= j ? skew_[place] : -skew_[place]);
  }

  /// Whether all elements are symmetric, but for rounding.
  bool isSymmetric() const { return skew_.empty(); }

  /// What is wrong with the first malformed element or constraint; empty if all are sound.
  const std::string& defect() const { return defect_; }

  /// @cond INTERNAL
  /// Lower triangles on the device.
  struct DeviceValues {
    const double* data;
    std::size_t size;
    std::function<void(std::vector<double>&)> appendTo;  ///< downloads them, and owns them
  };
  /// A view without its type, so that this header needs none of Kokkos.
  struct CellArray {
    template <class View>
    explicit CellArray(const View& view)
        : data(view.data()),
          bytes(sizeof(typename View::value_type)),
          space(View::memory_space::name()),
          extents{view.extent(0), view.extent(1), view.extent(2) * view.extent(3)},
          strides{view.stride_0(), view.stride_1(), view.stride_2()} {}

    const void* data;
    std::size_t bytes;
    const char* space;
    std::array<std::size_t, 3> extents;
    std::array<std::size_t, 3> strides;
  };
  /// @endcond

 private:
  friend struct ElementValues;

  template <class Values, class = void>
  struct IsContiguous : std::false_type {};
  template <class Values>
  struct IsContiguous<Values, std::void_t<decltype(std::data(std::declval<const Values&>()))>>
      : std::true_type {};

  void append(const double* matrix, std::size_t valueCount);
  void append(Constraint constraint);
  /// Starts an element on the given ids, and returns how many of them it keeps.
  std::size_t appendIds();
  void appendCells(const CellArray& ids, const CellArray& matrices);
  void downloadValues() const;

  std::vector<std::int64_t> unknownOffsets_{0};
  std::vector<std::int64_t> valueOffsets_{0};
  std::vector<GlobalIndex> unknowns_;
  mutable std::vector<double> values_;
  mutable std::vector<DeviceValues> onDevice_;  ///< those after values_
  std::vector<double> skew_;  ///< as values_, up to the last element that is not symmetric
  std::vector<Constraint> constraints_;
  std::string defect_;

  // Work space of append().
  std::vector<GlobalIndex> givenIds_;
  std::vector<double> givenValues_;
  std::vector<std::ptrdiff_t> positions_;
};

}  // namespace MueLuAMGe
