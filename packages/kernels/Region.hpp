#pragma once

#include <Kokkos_Core.hpp>
#include <string>

namespace MueLuAMGe {

/// A Kokkos profiling region that lasts as long as this does.
class Region {
 public:
  explicit Region(const char* name) : isOpen_(Kokkos::Profiling::profileLibraryLoaded()) {
    if (isOpen_) Kokkos::Profiling::pushRegion(std::string("MueLuAMGe::") + name);
  }
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;
  ~Region() {
    if (isOpen_) Kokkos::Profiling::popRegion();
  }

 private:
  bool isOpen_;
};

}  // namespace MueLuAMGe
