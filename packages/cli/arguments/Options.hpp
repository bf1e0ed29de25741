#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "MueLuAMGe/SolveResult.hpp"
#include "gallery/Gallery.hpp"
#include "gallery/mesh/MeshProblem.hpp"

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
  bool mayRescue = true;  ///< as in SolveOptions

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

  const std::string& methodLabel() const { return xmlFile.empty() ? method : xmlFile; }
};

/// The NAME of "gallery:NAME", if the input has that form.
std::optional<std::string> galleryName(const std::string& input);

/// Reads "GROUP:name=value,name,...", "GROUP" or "name=value,...". A text that is the name of a
/// group is taken as such, whatever characters it has.
GroupValues parseGroupValues(const std::string& text, const Mesh& mesh);

/// Empty if the arguments asked for help or the version, which then went to `out`.
/// Throws InputError on bad usage.
std::optional<Options> parseCommandLine(int argc, const char* const* argv, std::ostream& out);

}  // namespace MueLuAMGe::Cli
