#pragma once

// Gram-Schmidt on the host. Given `comm`, the vectors are spread over its ranks, and calls are
// collective.

#include "parallel/Communicator.hpp"

namespace MueLuAMGe {

using HostVectors = std::vector<std::vector<double>>;

double hostDot(const std::vector<double>& x, const std::vector<double>& y,
               const Communicator* comm = nullptr);

void subtractMultiple(double factor, const std::vector<double>& x, std::vector<double>& y);

/// Makes x a unit vector that is orthogonal to the basis, and returns by what it was divided.
double orthonormalize(const HostVectors& basis, std::vector<double>& x,
                      const Communicator* comm = nullptr);

/// Leaves out the vectors that depend on earlier ones.
HostVectors orthonormalBasis(HostVectors vectors, const Communicator* comm = nullptr);

}  // namespace MueLuAMGe
