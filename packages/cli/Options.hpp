#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

#include "gallery/Gallery.hpp"

namespace MueLuAMGe::Cli {

enum class Krylov { kCg, kGmres, kMinres, kTfqmr, kNone };

struct StoppingRule {
  double tolerance = 1e-8;  ///< on |b - Ax| / |b|
  int maxIterations = 1000;
};

/// The command line of `amge solve`.
struct Options {
  std::string input;
  Gallery::Variant variant;

  std::string method;  ///< empty: the default
  std::string xmlFile;
  std::vector<std::pair<std::string, std::string>> settings;

  Krylov krylov = Krylov::kCg;
  StoppingRule stop;

  std::string rhsFile;
  std::string solutionFile;
  std::string jsonFile;
};

std::string krylovName(Krylov krylov);

/// The NAME of "gallery:NAME", if the input has that form.
std::optional<std::string> galleryName(const std::string& input);

/// Empty if the arguments asked for help or the version, which then went to `out`.
/// Throws InputError on bad usage.
std::optional<Options> parseCommandLine(int argc, const char* const* argv,
                                        const std::vector<std::string>& methods, std::ostream& out);

}  // namespace MueLuAMGe::Cli
