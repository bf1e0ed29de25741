#pragma once

#include "cli/input/Input.hpp"
#include "cli/report/Outcome.hpp"
#include "cli/report/QualityReport.hpp"
#include "io/DenseTable.hpp"
#include "io/output/Vtu.hpp"

namespace MueLuAMGe::Cli {

/// Tables with a row per unknown, on rank 0.
struct Fields {
  DenseTable solution;
  std::vector<PointField> labels;  ///< of which each node shows its largest
  std::vector<PointField> basisFunctions;
  std::optional<QualityReport> quality;  ///< goes into the JSON file and each .vtu
};

/// Whether the name is that of a VTK or an Exodus II file.
bool isMeshFile(const std::string& path);

/// Refuses, before any long work, outputs that cannot be written or would replace an input.
/// Collective.
void checkOutputs(const Options& options, const Communicator& comm);

/// Writes the files that the options name. Collective.
void writeOutputs(const Options& options, const Outcome& outcome, Fields fields,
                  const std::optional<MeshInput>& mesh, const Communicator& comm);

}  // namespace MueLuAMGe::Cli
