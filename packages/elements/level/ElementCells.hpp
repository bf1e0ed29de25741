#pragma once

#include "MueLuAMGe/Elements.hpp"
#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

struct ElementValues {
  /// The lower triangles of all the elements, valid for as long as those are.
  static ConstVector of(const Elements& elements);
};

}  // namespace MueLuAMGe
