#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "MueLuAMGe/SolveResult.hpp"
#include "gallery/Gallery.hpp"
#include "gallery/mesh/Material.hpp"

namespace MueLuAMGe::Cli {

enum class Command { kSolve, kCompare, kInfo, kUpscale };

/// As they were typed; they are parsed once the mesh's groups are known.
struct MeshOptions {
  std::optional<Physics> physics;
  std::vector<std::string> materials;
  std::vector<std::string> supports;
  std::vector<std::string> loads;
};

struct CoarseUnknown {
  int level;
  GlobalIndex index;
};

struct UpscalingOptions {
  int level = 1;
  bool errors = false;
  std::string massFile;
  std::string exportFolder;
};

/// The command line.
struct Options {
  Command command = Command::kSolve;
  std::string input;
  MeshOptions mesh;
  Gallery::Variant variant;

  std::string method;  ///< empty: the default
  std::vector<std::string> comparedMethods;
  std::string xmlFile;
  std::vector<std::pair<std::string, std::string>> settings;

  KrylovMethod krylov = KrylovMethod::automatic;
  SolveLimits stop;

  std::string rhsFile;
  std::string nullspaceFile;
  std::string coordinatesFile;
  bool withoutElements = false;

  std::string solutionFile;
  std::string jsonFile;
  std::string plotFile;
  std::string hierarchyFile;
  std::vector<CoarseUnknown> basisFunctions;
  bool quality = false;
  bool profile = false;
  bool printsXml = false;

  UpscalingOptions upscaling;
};

/// The NAME of "gallery:NAME", if the input has that form.
std::optional<std::string> galleryName(const std::string& input);

/// Empty if the arguments asked for help or the version, which then went to `out`.
/// Throws InputError on bad usage.
std::optional<Options> parseCommandLine(int argc, const char* const* argv,
                                        const std::vector<std::string>& methods, std::ostream& out);

}  // namespace MueLuAMGe::Cli
