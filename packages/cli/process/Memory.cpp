#include "cli/process/Memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <Teuchos_LAPACK.hpp>
#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <fstream>
#include <new>
#include <string>
#include <string_view>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cli/Program.hpp"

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

struct sigaction earlierHandler;

void onSegmentationFault(int signal, siginfo_t* fault, void* /*context*/) {
  constexpr std::uintptr_t kFirstPage = 4096;
  constexpr std::string_view kMessage =
      "amge: error: out of memory; use more machines or a smaller problem\n";
  static std::atomic_flag reported = ATOMIC_FLAG_INIT;
  if (errno != ENOMEM || reinterpret_cast<std::uintptr_t>(fault->si_addr) >= kFirstPage) {
    sigaction(signal, &earlierHandler, nullptr);
    if (fault->si_code <= 0) raise(signal);  // it was sent, so returning would not repeat it
    return;
  }
  while (reported.test_and_set()) pause();
  [[maybe_unused]] const auto written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(kBadInput);
}

}  // namespace

void reportUncheckedAllocations() {
  struct sigaction handler {};
  handler.sa_sigaction = onSegmentationFault;
  handler.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &handler, &earlierHandler);
}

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
