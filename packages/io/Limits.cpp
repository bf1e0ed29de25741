#include "io/Limits.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <vector>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

constexpr double kMegabyte = 1 << 20;

double memoryLimit() {
  if (const char* setting = std::getenv("AMGE_MAX_INPUT_MB")) {
    char* end = nullptr;
    const long long megabytes = std::strtoll(setting, &end, 10);
    if (megabytes <= 0 || *end != '\0') {
      throw InputError("AMGE_MAX_INPUT_MB must be a positive whole number of megabytes");
    }
    return static_cast<double>(megabytes) * kMegabyte;
  }
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

std::string inMegabytes(double bytes) {
  return std::to_string(std::llround(std::min(bytes / kMegabyte, 1e18))) + " MB";
}

/// With m mentions, one of the first m + 1 unknowns is missing if any is.
GlobalIndex firstUnmentioned(const Problem& problem) {
  GlobalIndex mentions = 0;
  forEachFilledRow(problem, [&](GlobalIndex) { ++mentions; });
  const GlobalIndex candidates = std::min(problem.unknowns, mentions + 1);
  std::vector<bool> mentioned(candidates, false);
  forEachFilledRow(problem, [&](GlobalIndex id) {
    if (id < candidates) mentioned[id] = true;
  });
  return std::find(mentioned.begin(), mentioned.end(), false) - mentioned.begin();
}

}  // namespace

void requireMemory(double bytes, const std::string& what) {
  if (const double limit = memoryLimit(); bytes > limit) {
    throw InputError(what + " needs " + inMegabytes(bytes) + " of memory, above the limit of " +
                     inMegabytes(limit) + "; use a larger machine, or set AMGE_MAX_INPUT_MB");
  }
}

void requireSoundProblem(const Problem& problem, const std::string& file, int firstNumber) {
  if (!problem.elements.defect().empty()) throw InputError(file + ": " + problem.elements.defect());
  if (problem.unknowns == 0) throw InputError(file + ": the problem has no unknowns");
  if (const GlobalIndex missing = firstUnmentioned(problem); missing < problem.unknowns) {
    throw InputError(file + ": unknown " + std::to_string(missing + firstNumber) + " of " +
                     std::to_string(problem.unknowns) +
                     " is in no element and has a zero row; number the unknowns from " +
                     std::to_string(firstNumber) + " without gaps, or fix it");
  }
}

}  // namespace MueLuAMGe
