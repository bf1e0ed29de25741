#pragma once

#include <ostream>
#include <string>

namespace MueLuAMGe::Cli {

/// Runs `amge info`: prints the format, the sizes and a mesh's groups. Not collective.
void describeFile(const std::string& path, std::ostream& out);

}  // namespace MueLuAMGe::Cli
