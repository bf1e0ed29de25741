#include "cli/report/QualityReport.hpp"

#include <cmath>
#include <iomanip>
#include <sstream>

#include "MueLuAMGe/Error.hpp"
#include "cli/process/Progress.hpp"
#include "cli/report/Output.hpp"

namespace MueLuAMGe::Cli {
namespace {

/// With enough digits to tell it from 1.
std::string factorText(double factor) {
  std::ostringstream text;
  const int nines = factor < 1 ? static_cast<int>(-std::log10(1 - factor)) : 0;
  text << std::fixed << std::setprecision(std::max(4, nines + 1)) << factor;
  return text.str();
}

std::string placeOf(const AggregateQuality& aggregate, const Mesh& mesh, std::size_t unknowns) {
  std::string text;
  for (int axis = 0; axis < mesh.dimension; ++axis) {
    double sum = 0;
    for (const GlobalIndex id : aggregate.unknowns)
      sum += mesh.points[id / (unknowns / mesh.points.size())][axis];
    text += (axis == 0 ? "(" : ", ") + brief(sum / static_cast<double>(aggregate.unknowns.size()));
  }
  return text + ")";
}

void printQuality(const Quality& quality, const Mesh* mesh, std::ostream& out) {
  constexpr std::size_t kNamedUnknowns = 4;
  out << "Quality:  " << quality.aggregates << " aggregates, local mu " << brief(quality.medianMu)
      << " at the median and " << brief(quality.largestMu) << " at the worst, global mu "
      << brief(quality.globalMu) << "\n          two-grid factor with Jacobi damped by "
      << brief(quality.damping) << ": " << factorText(quality.twoGridFactor) << " measured, "
      << factorText(quality.twoGridBound) << (quality.isBound ? " at most" : " estimated")
      << " from the local mu\n";
  for (const AggregateQuality& aggregate : quality.worst) {
    out << "          aggregate " << aggregate.number << ": mu " << brief(aggregate.mu) << ", "
        << aggregate.coarseUnknowns << " coarse for " << aggregate.unknowns.size() << " unknowns:";
    for (std::size_t k = 0; k < std::min(kNamedUnknowns, aggregate.unknowns.size()); ++k)
      out << ' ' << aggregate.unknowns[k];
    if (aggregate.unknowns.size() > kNamedUnknowns) out << " ...";
    if (mesh != nullptr)
      out << " around " << placeOf(aggregate, *mesh, quality.field->getGlobalLength());
    out << '\n';
  }
  out << std::flush;
}

}  // namespace

QualityReport reportQuality(const Operator& preconditioner, const Elements& elements,
                            const std::optional<MeshInput>& mesh, const Communicator& comm,
                            std::ostream& out) {
  constexpr double kShownForInfinity = 1e8;  // viewers cannot colour infinity
  QualityReport report;
  try {
    const Progress progress("judging the aggregates", comm, out);
    report.quality = aggregateQuality(preconditioner, elements);
  } catch (const InputError& error) {
    report.refusal = error.what();
    out << "Quality:  unknown: " << report.refusal << '\n' << std::flush;
    return report;
  }
  const bool holdsMesh = mesh && !mesh->mesh.points.empty();
  printQuality(report.quality, holdsMesh ? &mesh->mesh : nullptr, out);
  if (!comm.any(holdsMesh)) return report;
  const MultiVector& field = *report.quality.field;
  report.fields = {{"quality", gatherTable(*field.getVector(0), comm)},
                   {"quality aggregate", gatherTable(*field.getVector(1), comm)}};
  for (double& mu : report.fields.front().table.values) mu = std::min(mu, kShownForInfinity);
  return report;
}

Json toJson(const QualityReport& report) {
  if (!report.refusal.empty()) return {{"refusal", report.refusal}};
  const Quality& quality = report.quality;
  Json worst = Json::array();
  for (const AggregateQuality& aggregate : quality.worst) {
    worst.push_back({{"aggregate", aggregate.number},
                     {"mu", aggregate.mu},
                     {"coarse_unknowns", aggregate.coarseUnknowns},
                     {"unknowns", aggregate.unknowns}});
  }
  return {{"aggregates", quality.aggregates},
          {"largest_mu", quality.largestMu},
          {"median_mu", quality.medianMu},
          {"global_mu", quality.globalMu},
          {"is_bound", quality.isBound},
          {"damping", quality.damping},
          {"two_grid_bound", quality.twoGridBound},
          {"two_grid_factor", quality.twoGridFactor},
          {"worst", worst}};
}

}  // namespace MueLuAMGe::Cli
