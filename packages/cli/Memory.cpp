#include "cli/Memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <fstream>
#include <new>
#include <string>
#ifdef __GLIBC__
#include <malloc.h>
#endif

// Null unless the BLAS is OpenBLAS.
extern "C" [[gnu::weak]] char* openblas_get_config();  // NOLINT(readability-identifier-naming)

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

void reserveBlasBuffer() {
  constexpr std::size_t kBufferBytes = std::size_t{129} << 20;
  const auto isLimited = [](auto resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  };
  if (openblas_get_config == nullptr || !(isLimited(RLIMIT_DATA) || isLimited(RLIMIT_AS))) return;
  void* room =
      mmap(nullptr, kBufferBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) throw std::bad_alloc();
  munmap(room, kBufferBytes);
  double one = 1;
  int info = 0;
  Teuchos::LAPACK<int, double>().POTRF('L', 1, &one, 1, &info);
}

MemoryWatch::MemoryWatch() : earlierPeak_(statusBytes("VmHWM:")), resident_(residentAfterReset()) {}

MemoryUse MemoryWatch::use(const Communicator& comm) const {
  const double peak = statusBytes("VmHWM:");
  return {comm.sum(std::max(peak, earlierPeak_)), comm.sum(std::max(peak - resident_, 0.0))};
}

}  // namespace MueLuAMGe::Cli
