#pragma once

// The program's commands. All but describeFile() are collective, write the files that the options
// ask for, and throw NotConverged on every rank if the system was not solved.

#include "MueLuAMGe/Upscaling.hpp"
#include "cli/arguments/Options.hpp"
#include "parallel/Communicator.hpp"

namespace MueLuAMGe::Cli {

/// `amge info`: prints the format, the sizes and a mesh's groups.
void describeFile(const std::string& path, std::ostream& out);

/// `xml` is for --print-xml.
void solve(const Options& options, const Communicator& comm, std::ostream& out, std::ostream& xml);
void compare(Options options, const Communicator& comm, std::ostream& out);
void upscale(Options options, const Communicator& comm, std::ostream& out);

}  // namespace MueLuAMGe::Cli
