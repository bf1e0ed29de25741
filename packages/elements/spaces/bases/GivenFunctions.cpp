#include "elements/spaces/bases/GivenFunctions.hpp"

#include <array>
#include <cmath>

namespace MueLuAMGe {
namespace {

/// Equal angles in the plane; in space a spiral that turns by the golden angle.
std::array<double, 3> waveDirection(std::size_t axes, int number, int count) {
  if (axes == 1) return {1, 0, 0};
  if (axes == 2) return {std::cos(M_PI * number / count), std::sin(M_PI * number / count), 0};
  const double height = (number + 0.5) / count;
  const double radius = std::sqrt(1 - height * height);
  const double angle = M_PI * (3 - std::sqrt(5.0)) * number;
  return {radius * std::cos(angle), radius * std::sin(angle), height};
}

}  // namespace

NodalFunctions linearFunctions(const Positions& positions) {
  NodalFunctions functions{std::vector<double>(positions.front().size(), 1.0)};
  for (const std::vector<double>& axis : positions) {
    functions.push_back(axis);
    for (double& value : functions.back()) value -= axis.front();  // far origins lose no digits
  }
  return functions;
}

NodalFunctions planeWaves(const Positions& positions, double wavenumber, int directions) {
  NodalFunctions functions;
  for (int number = 0; number < directions; ++number) {
    const std::array<double, 3> direction = waveDirection(positions.size(), number, directions);
    std::vector<double> cosines;
    std::vector<double> sines;
    for (std::size_t node = 0; node < positions.front().size(); ++node) {
      double phase = 0;
      for (std::size_t axis = 0; axis < positions.size(); ++axis)
        phase += wavenumber * direction.at(axis) * positions[axis][node];
      cosines.push_back(std::cos(phase));
      sines.push_back(std::sin(phase));
    }
    functions.push_back(std::move(cosines));
    functions.push_back(std::move(sines));
  }
  return functions;
}

}  // namespace MueLuAMGe
