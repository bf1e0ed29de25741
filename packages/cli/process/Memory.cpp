#include "cli/process/Memory.hpp"

#include <sys/resource.h>

namespace MueLuAMGe::Cli {
namespace {

double peakResidentBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024 * static_cast<double>(usage.ru_maxrss);
}

}  // namespace

MemoryWatch::MemoryWatch() : earlierPeak_(peakResidentBytes()) {}

MemoryUse MemoryWatch::use(const Communicator& comm) const {
  const double peak = peakResidentBytes();
  return {comm.sum(peak), comm.sum(peak - earlierPeak_)};
}

}  // namespace MueLuAMGe::Cli
