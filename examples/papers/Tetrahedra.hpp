#pragma once

// The unit cube cut into cubes, and each of those into the six tetrahedra around its diagonal.

#include "gallery/Box.hpp"

namespace MueLuAMGe::Papers {

/// Laplace's equation with Lagrange elements of order 1 to 3; the boundary is fixed.
Problem laplaceOnTetrahedra(int cubes, int order);

/// Elasticity with linear elements, clamped at x = 0.
Problem elasticityOnTetrahedra(
    int cubes, const std::function<Gallery::Elasticity(const Gallery::Point&)>& material);

}  // namespace MueLuAMGe::Papers
