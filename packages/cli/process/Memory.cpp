#include "cli/process/Memory.hpp"

#include <sys/resource.h>

#include <Teuchos_LAPACK.hpp>
#include <new>

namespace MueLuAMGe::Cli {
namespace {

double peakResidentBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024 * static_cast<double>(usage.ru_maxrss);
}

}  // namespace

void reserveBlasBuffer() {
  constexpr std::size_t kBufferBytes = std::size_t{129} << 20;
  void* volatile room = ::operator new(kBufferBytes);  // volatile, or a compiler may drop the pair
  ::operator delete(room);
  double one = 1;
  int info = 0;
  Teuchos::LAPACK<int, double>().POTRF('L', 1, &one, 1, &info);
}

MemoryWatch::MemoryWatch() : earlierPeak_(peakResidentBytes()) {}

MemoryUse MemoryWatch::use(const Communicator& comm) const {
  const double peak = peakResidentBytes();
  return {comm.sum(peak), comm.sum(peak - earlierPeak_)};
}

}  // namespace MueLuAMGe::Cli
