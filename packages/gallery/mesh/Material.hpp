#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "problem/Mesh.hpp"

namespace MueLuAMGe {

enum class Physics { kDiffusion, kElasticity };

/// Named numbers, as in "E=2e11,nu=0.3". A name may stand alone.
using NamedValues = std::map<std::string, std::optional<double>>;

/// Throws InputError on a name that is not listed, or, if `needValues`, on one without a value.
void requireNames(const NamedValues& values, const std::vector<std::string>& names,
                  bool needValues);

struct Material {
  std::array<Point, 3> conductivity{};
  double lambda = 0;  ///< Lamé's constants
  double mu = 0;
};

/// Of Young's modulus and Poisson's ratio, which it does not check.
Material isotropicSolid(double young, double poisson);

/// From k, or kxx to kzz, for diffusion; from E and nu for elasticity. What is not given is
/// k = 1, E = 1 and nu = 0.3. Throws InputError unless the material is positive definite.
Material makeMaterial(Physics physics, const NamedValues& values);

/// Which of those defaults a body along so many axes would need, as in "E=1,nu=0.3".
std::string defaultsFor(Physics physics, const NamedValues& values, int axes);

/// The values of `above`, and the others from `below`. A `k` stands for the whole tensor, so it
/// hides all that is below, unless the two are parts of one material.
NamedValues overlaid(const NamedValues& below, NamedValues above, bool isOneMaterial);

}  // namespace MueLuAMGe
