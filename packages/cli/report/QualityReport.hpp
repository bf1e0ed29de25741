#pragma once

#include "MueLuAMGe/Quality.hpp"
#include "cli/input/Input.hpp"
#include "cli/report/Outcome.hpp"
#include "io/output/Vtu.hpp"

namespace MueLuAMGe::Cli {

/// What --quality found.
struct QualityReport {
  Quality quality;
  std::string refusal;             ///< why there is no quality; empty if there is
  std::vector<PointField> fields;  ///< a row per unknown, on rank 0; only with a mesh
};

/// Judges the aggregates and prints the result. A preconditioner that cannot be judged still
/// solves, so that is a note and no error. Collective.
QualityReport reportQuality(const Operator& preconditioner, const Elements& elements,
                            const std::optional<MeshInput>& mesh, const Communicator& comm,
                            std::ostream& out);

Json toJson(const QualityReport& report);

}  // namespace MueLuAMGe::Cli
