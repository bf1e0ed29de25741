#pragma once

// The files that the options name. All calls that take a communicator are collective.

#include "cli/report/QualityReport.hpp"
#include "io/output/Svg.hpp"

namespace MueLuAMGe::Cli {

/// Tables with a row per unknown, on rank 0.
struct Fields {
  std::vector<PointField> labels;  ///< of which each node shows its largest
  std::vector<PointField> basisFunctions;
  std::optional<QualityReport> quality;  ///< goes into the JSON file and each .vtu
};

/// Whether the name is that of a VTK or an Exodus II file.
bool isMeshFile(const std::string& path);

/// Refuses, before any long work, outputs that cannot be written or would replace an input.
void checkOutputs(const Options& options, const Communicator& comm,
                  const std::vector<std::string>& furtherOutputs = {});

/// The whole of a multivector in the order of its global ids on rank 0; elsewhere no rows.
DenseTable gatherTable(const MultiVector& vectors, const Communicator& comm);

/// For --json and --plot.
void writeReports(const Options& options, const Json& json,
                  const std::vector<ResidualCurve>& curves, const Communicator& comm);

/// For --solution and --hierarchy.
void writeFields(const Options& options, const PreparedInput& input, const MultiVector& solution,
                 const Fields& fields, const Communicator& comm);

}  // namespace MueLuAMGe::Cli
