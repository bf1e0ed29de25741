#include "elements/level/HostVectors.hpp"

#include <cmath>
#include <numeric>

namespace MueLuAMGe {

double hostDot(const std::vector<double>& x, const std::vector<double>& y,
               const Communicator* comm) {
  const double own = std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
  return comm != nullptr ? comm->sum(own) : own;
}

void subtractMultiple(double factor, const std::vector<double>& x, std::vector<double>& y) {
  for (std::size_t i = 0; i < x.size(); ++i) y[i] -= factor * x[i];
}

double orthonormalize(const HostVectors& basis, std::vector<double>& x, const Communicator* comm) {
  for (int pass = 0; pass < 2; ++pass) {  // twice is enough
    for (const std::vector<double>& v : basis) subtractMultiple(hostDot(v, x, comm), v, x);
  }
  const double length = std::sqrt(hostDot(x, x, comm));
  for (double& entry : x) entry /= length;
  return length;
}

HostVectors orthonormalBasis(HostVectors vectors, const Communicator* comm) {
  constexpr double kDependent = 1e-10;  // of the length
  HostVectors basis;
  for (std::vector<double>& x : vectors) {
    const double length = std::sqrt(hostDot(x, x, comm));
    if (orthonormalize(basis, x, comm) > kDependent * length) basis.push_back(std::move(x));
  }
  return basis;
}

}  // namespace MueLuAMGe
