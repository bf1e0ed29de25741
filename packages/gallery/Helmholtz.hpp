#pragma once

#include <complex>

#include "gallery/Box.hpp"

namespace MueLuAMGe::Gallery {

/// Δu + k²u = 0 in an eighth of the region between two concentric cubes with sides 2 and 6, on
/// linear tetrahedra, six to a cell (Fish, Qu and Suvorov 1999, section 6.1). The normal derivative
/// on both cubes is that of the exact solution.
struct Helmholtz {
  int cells = 30;  ///< along the outer cube's half side, so h = 3 / cells
  double kh = 0.5;
  /// The outer cube prescribes ∂u/∂n - iku instead. Only then has the matrix an imaginary part.
  bool absorbing = false;
  double distortion = 0;  ///< see Box::distortion
  std::uint64_t seed = 0;

  double wavenumber() const { return kh * cells / 3; }

  /// exp(ikr) / r
  std::complex<double> exact(const Point& position) const;
};

/// In real form.
Problem helmholtz(const Helmholtz& model, Share share = {});

}  // namespace MueLuAMGe::Gallery
