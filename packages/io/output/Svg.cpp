#include "io/output/Svg.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/OutputFile.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kPlotLeft = 70;
constexpr int kPlotRight = 560;
constexpr int kPlotTop = 40;
constexpr int kPlotBottom = 350;
constexpr int kMostTicks = 10;

/// Okabe and Ito's palette, which stays distinct for colour-blind readers.
constexpr std::array kCurveColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                   "#e69f00", "#56b4e9", "#000000"};

bool isPlottable(double residual) { return std::isfinite(residual) && residual > 0; }

struct PlotAxes {
  int iterations = 1;
  int lowestDecade = -1;
  int highestDecade = 0;

  explicit PlotAxes(const std::vector<ResidualCurve>& curves) {
    for (const ResidualCurve& curve : curves) {
      iterations = std::max(iterations, static_cast<int>(curve.residuals.size()) - 1);
      for (const double residual : curve.residuals) {
        if (!isPlottable(residual)) continue;
        lowestDecade = std::min(lowestDecade, static_cast<int>(std::floor(std::log10(residual))));
        highestDecade = std::max(highestDecade, static_cast<int>(std::ceil(std::log10(residual))));
      }
    }
  }
  double x(double iteration) const {
    return kPlotLeft + (kPlotRight - kPlotLeft) * iteration / iterations;
  }
  double y(double decade) const {
    return kPlotTop +
           (kPlotBottom - kPlotTop) * (highestDecade - decade) / (highestDecade - lowestDecade);
  }
};

/// The smallest of 1, 2, 5, 10, 20, ... that covers the range with few enough ticks.
int tickStep(int range) {
  for (int power = 1;; power *= 10) {
    for (const int digit : {1, 2, 5}) {
      if (range / (digit * power) <= kMostTicks) return digit * power;
    }
  }
}

void drawText(std::ostream& out, double x, double y, const std::string& attributes,
              const std::string& text) {
  out << "<text x='" << x << "' y='" << y << "' " << attributes << '>' << escapeXml(text)
      << "</text>\n";
}

void drawGrid(std::ostream& out, const PlotAxes& axes) {
  const int decadeStep = tickStep(axes.highestDecade - axes.lowestDecade);
  for (int decade = axes.highestDecade; decade >= axes.lowestDecade; decade -= decadeStep) {
    out << "<path stroke='#ddd' d='M" << kPlotLeft << ' ' << axes.y(decade) << 'H' << kPlotRight
        << "'/>\n";
    drawText(out, kPlotLeft - 6, axes.y(decade) + 4, "text-anchor='end'",
             decade == 0 ? "1" : "1e" + std::to_string(decade));
  }
  for (int i = 0; i <= axes.iterations; i += tickStep(axes.iterations)) {
    out << "<path stroke='#ddd' d='M" << axes.x(i) << ' ' << kPlotTop << 'V' << kPlotBottom
        << "'/>\n";
    drawText(out, axes.x(i), kPlotBottom + 18, "text-anchor='middle'", std::to_string(i));
  }
  drawText(out, (kPlotLeft + kPlotRight) / 2.0, kPlotBottom + 38, "text-anchor='middle'",
           "iteration");
  drawText(out, -(kPlotTop + kPlotBottom) / 2.0, 20, "text-anchor='middle' transform='rotate(-90)'",
           "relative residual");
}

void drawCurve(std::ostream& out, const PlotAxes& axes, const ResidualCurve& curve, int index) {
  const std::string colour = kCurveColours[index % kCurveColours.size()];
  out << "<polyline fill='none' stroke-width='2' stroke='" << colour << "' points='";
  for (std::size_t i = 0; i < curve.residuals.size(); ++i) {
    const double residual = curve.residuals[i];
    if (residual != 0 && !isPlottable(residual)) continue;
    out << axes.x(static_cast<double>(i)) << ','
        << axes.y(residual == 0 ? axes.lowestDecade : std::log10(residual)) << ' ';
  }
  out << "'/>\n";
  drawText(out, kPlotRight + 12, kPlotTop + 12 + 20 * index, "fill='" + colour + "'", curve.label);
}

}  // namespace

void writeResidualPlot(const std::string& path, const std::string& title,
                       const std::vector<ResidualCurve>& curves) {
  const PlotAxes axes(curves);
  writeFile(path, [&](std::ostream& out) {
    out << "<svg xmlns='http://www.w3.org/2000/svg' width='720' height='400' viewBox='0 0 720 400' "
           "font-family='sans-serif' font-size='13'>\n"
           "<rect width='720' height='400' fill='white'/>\n";
    drawText(out, kPlotLeft, kPlotTop - 16, "font-size='15'", title);
    drawGrid(out, axes);
    for (std::size_t i = 0; i < curves.size(); ++i)
      drawCurve(out, axes, curves[i], static_cast<int>(i));
    out << "</svg>\n";
  });
}

}  // namespace MueLuAMGe
