#pragma once

namespace MueLuAMGe::Testing {

/// While it lasts, the library's arrays lie in memory that is mapped only during Kokkos' kernels
/// and copies. Host code that reads one then crashes, as it would with a GPU. No array may outlive
/// it. It does nothing if there is a real device.
class GuardedMemory {
 public:
  GuardedMemory();
  GuardedMemory(const GuardedMemory&) = delete;
  GuardedMemory& operator=(const GuardedMemory&) = delete;
  ~GuardedMemory();

  /// The bytes that Kokkos has copied out of that memory so far.
  static double downloadedBytes();
  /// Whether the host may read at this address now.
  static bool isReadable(const void* address);
};

}  // namespace MueLuAMGe::Testing
