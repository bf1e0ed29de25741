#pragma once

#include <string>
#include <vector>

#include "gallery/Box.hpp"

namespace MueLuAMGe::Gallery {

struct Variant {
  double scale = 1;  ///< multiplies the number of unknowns
  std::uint64_t seed = 0;
  double distortion = 0;  ///< see Box::distortion
};

std::vector<std::string> problemNames();

/// A share of a model problem, which is the same on any number of ranks. Does not communicate.
/// The name may carry parameters, as in "helmholtz:kh=2,cells=16". Throws InputError on an unknown
/// name or a bad variant.
Problem makeProblem(const std::string& name, const Variant& variant = {}, Share share = {});

}  // namespace MueLuAMGe::Gallery
