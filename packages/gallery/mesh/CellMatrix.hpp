#pragma once

#include <vector>

#include "gallery/mesh/CellQuadrature.hpp"
#include "gallery/mesh/Material.hpp"

namespace MueLuAMGe {

/// The integral of grad v . K grad u.
std::vector<double> diffusionMatrix(const CellQuadrature& cell, const Material& material);

/// The integral of lambda div v div u + 2 mu eps(v) : eps(u), numbered node by node, with
/// any incompatible modes eliminated. Two dimensions mean plane strain unless it is plane stress.
std::vector<double> elasticityMatrix(const CellQuadrature& cell, const Material& material,
                                     int dimension, bool isPlaneStress);

}  // namespace MueLuAMGe
