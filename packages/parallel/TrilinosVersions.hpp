#pragma once

// All that differs between the supported versions of Trilinos.

#include <Trilinos_version.h>

#include <cstddef>

namespace MueLuAMGe {

/// The number of indices that a Tpetra or Xpetra map has on this rank.
template <class AnyMap>
std::size_t localSize(const AnyMap& map) {
#if TRILINOS_MAJOR_VERSION >= 14
  return map.getLocalNumElements();
#else
  return map.getNodeNumElements();
#endif
}

}  // namespace MueLuAMGe
