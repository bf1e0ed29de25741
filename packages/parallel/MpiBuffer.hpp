#pragma once

#include "kernels/sparse/Vectors.hpp"

namespace MueLuAMGe {

/// Whether MPI may be given device memory. It follows Tpetra's setting.
bool mpiReadsDevice();

/// A vector on the device that MPI sends or fills: in place if it can, and else through the host.
class MpiBuffer {
 public:
  explicit MpiBuffer(std::size_t size)
      : device_(zeros<double>("message", size)),
        host_(mpiReadsDevice() ? HostArray<double>() : hostMirror(device_)) {}

  const Vector& device() const { return device_; }

  /// What the kernels so far have written.
  double* toSend() const {
    if (isStaged()) Kokkos::deep_copy(host_, device_);
    return toReceive();
  }
  double* toReceive() const {
    Kokkos::fence();
    return isStaged() ? host_.data() : device_.data();
  }
  /// To be called once MPI has filled it.
  void arrived() const {
    if (isStaged()) Kokkos::deep_copy(device_, host_);
  }

 private:
  bool isStaged() const { return host_.size() > 0; }

  Vector device_;
  HostArray<double> host_;
};

}  // namespace MueLuAMGe
