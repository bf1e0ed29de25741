#include "cli/Memory.hpp"

#include <algorithm>
#include <fstream>
#include <string>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace MueLuAMGe::Cli {
namespace {

double statusBytes(const std::string& field) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.rfind(field, 0) == 0) return 1024 * std::stod(line.substr(field.size()));
  }
  return 0;
}

/// Hands freed memory back, which the solver could otherwise use unseen, and restarts the peak.
double residentAfterReset() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  std::ofstream("/proc/self/clear_refs") << "5";
  return statusBytes("VmRSS:");
}

}  // namespace

MemoryWatch::MemoryWatch() : earlierPeak_(statusBytes("VmHWM:")), resident_(residentAfterReset()) {}

MemoryUse MemoryWatch::use(const Communicator& comm) const {
  const double peak = statusBytes("VmHWM:");
  return {comm.sum(std::max(peak, earlierPeak_)), comm.sum(std::max(peak - resident_, 0.0))};
}

}  // namespace MueLuAMGe::Cli
