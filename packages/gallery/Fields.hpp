#pragma once

// Random material layouts. Each is a function of the seed and the place alone.

#include "gallery/Lattice.hpp"
#include "gallery/Random.hpp"

namespace MueLuAMGe::Gallery {

/// Straight fibres along the axes of a cube, one cell thick and 4 to 13 cells long.
class Fibres {
 public:
  /// `fraction` of the cells are fibre, on average.
  Fibres(Random random, int cellsPerSide, double fraction);
  bool contain(const Index& cell) const;

 private:
  Random random_;
  double startProbability_;  ///< per cell and axis
};

/// Balls around random points of a cube. Lengths are in cells.
struct Grains {
  Random random;
  int cellsPerSide;
  double perCell;
  double radius;

  bool contain(const Point& point) const;
};

/// Standard normal values on a block of cells: white noise after a Gaussian filter.
class SmoothNoise {
 public:
  /// `widths` are the filter's standard deviations, in cells.
  SmoothNoise(Random random, const IndexRange& cells, const Point& widths);
  double at(const Index& cell) const { return values_[range_.offset(cell)]; }

 private:
  void filter(int axis, double width);

  IndexRange range_;
  std::vector<double> values_;
};

}  // namespace MueLuAMGe::Gallery
