#pragma once

#include "elements/level/BlockSystem.hpp"
#include "elements/level/HostVectors.hpp"

namespace MueLuAMGe {

/// Elements for the penalties in a matrix, such as ties and contact, which springs cannot describe.
struct Ties {
  Graph nodes;
  std::vector<double> values;  ///< lower triangles, not scaled
  BlockMatrix rest;            ///< the scaled matrix without their couplings
};

/// `sizes` are the roots of the nodes' diagonals, and 0 on fixed ones; `vectors` are motions
/// that no tie strains, on the unknowns. Both have ghosts. Collective.
Ties findTies(const BlockSystem& system, const std::vector<double>& sizes,
              const HostVectors& vectors);

}  // namespace MueLuAMGe
