#pragma once

// What `amge upscale` reads and writes beyond the files of `amge solve`. All calls are collective.

#include "MueLuAMGe/Upscaling.hpp"
#include "cli/input/PreparedInput.hpp"

namespace MueLuAMGe::Cli {

/// That of --mass, or else of the mesh; null if there is neither.
Teuchos::RCP<const CrsMatrix> massMatrix(const Options& options, const PreparedInput& input,
                                         const Communicator& comm);

/// As checkOutputs(), with the mass matrix and the exported files, whose folder it makes.
void checkUpscalingOutputs(const Options& options, const Communicator& comm);

void exportModel(const std::string& folder, const CoarseModel& model, const MultiVector& loads,
                 const Communicator& comm);

}  // namespace MueLuAMGe::Cli
