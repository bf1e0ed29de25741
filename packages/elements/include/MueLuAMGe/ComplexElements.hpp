#pragma once

#include <complex>

#include "MueLuAMGe/Elements.hpp"

namespace MueLuAMGe {

/// Adds a complex symmetric element in real form: unknown i becomes 2i and 2i + 1, and an entry
/// a + ib the block [a b; b -a]. Otherwise as Elements::add(). See Complex.hpp for the rest.
template <class Ids, class Values>
void addComplex(Elements& elements, const Ids& unknowns, const Values& matrix) {
  std::vector<GlobalIndex> ids;
  for (const auto id : unknowns) {
    ids.push_back(2 * static_cast<GlobalIndex>(id));
    ids.push_back(ids.back() + 1);
  }
  const std::size_t count = ids.size() / 2;
  std::vector<double> values(4 * static_cast<std::size_t>(std::size(matrix)));
  for (std::size_t k = 0; values.size() == 4 * count * count && k < count * count; ++k) {
    const std::complex<double> entry = std::data(matrix)[k];
    double* upper = &values[4 * count * (k / count) + 2 * (k % count)];
    double* lower = upper + 2 * count;
    upper[0] = entry.real();
    upper[1] = lower[0] = entry.imag();
    lower[1] = -entry.real();
  }
  elements.add(ids, values);
}

/// Elements::constrain() for a complex unknown, with real weights.
template <class Pairs = std::initializer_list<Elements::Term>>
void constrainComplex(Elements& elements, GlobalIndex unknown, const Pairs& terms) {
  for (const int part : {0, 1}) {
    std::vector<Elements::Term> parts;
    parts.reserve(std::distance(std::begin(terms), std::end(terms)));
    for (const auto& [id, weight] : terms)
      parts.push_back({2 * static_cast<GlobalIndex>(id) + part, weight});
    elements.constrain(2 * unknown + part, parts);
  }
}

}  // namespace MueLuAMGe
