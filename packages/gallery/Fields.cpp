#include "gallery/Fields.hpp"

#include <algorithm>
#include <cmath>

namespace MueLuAMGe::Gallery {
namespace {

constexpr int kShortestFibre = 4;
constexpr int kLongestFibre = 13;
constexpr int kFibreLengths = kLongestFibre - kShortestFibre + 1;

Random atCell(Random random, const Index& cell) { return random[cell[0]][cell[1]][cell[2]]; }

int filterRadius(double width) { return static_cast<int>(std::lround(4 * width)); }

}  // namespace

Fibres::Fibres(Random random, int cellsPerSide, double fraction) : random_(random) {
  double meanLength = 0;  // after the cube's far face has cut some short
  for (int room = 1; room <= cellsPerSide; ++room) {
    for (int length = kShortestFibre; length <= kLongestFibre; ++length) {
      meanLength += 1.0 * std::min(length, room) / (kFibreLengths * cellsPerSide);
    }
  }
  startProbability_ = -std::log(1 - fraction) / (3 * meanLength);
}

bool Fibres::contain(const Index& cell) const {
  for (int axis = 0; axis < 3; ++axis) {
    const Random line = random_[axis][cell[(axis + 1) % 3]][cell[(axis + 2) % 3]];
    for (int back = 0; back < kLongestFibre && back <= cell[axis]; ++back) {
      const Random start = line[cell[axis] - back];
      if (start.uniform() >= startProbability_) continue;
      if (back < kShortestFibre + static_cast<int>(kFibreLengths * start[0].uniform())) return true;
    }
  }
  return false;
}

bool Grains::contain(const Point& point) const {
  IndexRange near;
  for (int axis = 0; axis < 3; ++axis) {
    near.begin[axis] = std::max(0, static_cast<int>(point[axis] - radius));
    near.end[axis] = std::min(cellsPerSide, static_cast<int>(point[axis] + radius) + 1);
  }
  bool inside = false;
  near.forEach([&](const Index& cell) {
    const Random grain = atCell(random, cell);
    if (grain.uniform() >= perCell) return;
    const auto gap = [&](int axis) { return cell[axis] + grain[axis].uniform() - point[axis]; };
    inside = inside || std::hypot(gap(0), gap(1), gap(2)) < radius;
  });
  return inside;
}

SmoothNoise::SmoothNoise(Random random, const IndexRange& cells, const Point& widths)
    : range_(cells) {
  for (int axis = 0; axis < 3; ++axis) {
    range_.begin[axis] -= filterRadius(widths[axis]);
    range_.end[axis] += filterRadius(widths[axis]);
  }
  range_.forEach([&](const Index& cell) { values_.push_back(atCell(random, cell).normal()); });
  for (int axis = 0; axis < 3; ++axis) filter(axis, widths[axis]);
}

// Uses up the margin along the axis, and keeps the variance at 1.
void SmoothNoise::filter(int axis, double width) {
  const int radius = filterRadius(width);
  std::vector<double> weights;
  double squares = 0;
  for (int step = -radius; step <= radius; ++step) {
    weights.push_back(std::exp(-0.5 * step * step / (width * width)));
    squares += weights.back() * weights.back();
  }
  IndexRange inner = range_;
  inner.begin[axis] += radius;
  inner.end[axis] -= radius;
  std::vector<double> filtered;
  inner.forEach([&](Index cell) {
    double sum = 0;
    cell[axis] -= radius;
    for (const double weight : weights) {
      sum += weight * at(cell);
      ++cell[axis];
    }
    filtered.push_back(sum / std::sqrt(squares));
  });
  range_ = inner;
  values_ = std::move(filtered);
}

}  // namespace MueLuAMGe::Gallery
