#pragma once

#include <string>
#include <vector>

namespace MueLuAMGe {

struct ResidualCurve {
  std::string label;
  std::vector<double> residuals;  ///< relative; the first is that before any iteration
};

/// Plots the curves over the iterations, on a logarithmic scale.
void writeResidualPlot(const std::string& path, const std::string& title,
                       const std::vector<ResidualCurve>& curves);

}  // namespace MueLuAMGe
