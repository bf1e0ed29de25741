#include "support/GuardedMemory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <new>
#include <string_view>

#include "kernels/Device.hpp"

namespace MueLuAMGe::Testing {
namespace {

constexpr std::size_t kArenaBytes = std::size_t{4} << 30U;

struct Arena {
  char* base = nullptr;
  std::size_t used = 0;
  std::vector<bool> kernels;  ///< those that are running, and whether each is on the device
  int onDevice = 0;
  double downloaded = 0;

  bool holds(const void* address) const { return address >= base && address < base + kArenaBytes; }
  void enter(bool isOnDevice) {
    kernels.push_back(isOnDevice);
    if (isOnDevice && onDevice++ == 0) mprotect(base, kArenaBytes, PROT_READ | PROT_WRITE);
  }
  void leave() {
    if (kernels.back() && --onDevice == 0) mprotect(base, kArenaBytes, PROT_NONE);
    kernels.pop_back();
  }
};

Arena arena;

void* allocate(std::size_t bytes) {
  constexpr std::size_t kAlignment = 64;
  const std::size_t first = arena.used;
  arena.used += (bytes / kAlignment + 1) * kAlignment;
  if (arena.used > kArenaBytes) throw std::bad_alloc();
  return arena.base + first;
}

void enterKernel(const char* label, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  arena.enter(std::string_view(label).rfind("MueLuAMGe::host::", 0) != 0);
}
void leaveKernel(std::uint64_t /*id*/) { arena.leave(); }

void enterCopy(Kokkos::Tools::SpaceHandle /*space*/, const char* /*label*/, const void* to,
               Kokkos::Tools::SpaceHandle /*space*/, const char* /*label*/, const void* from,
               std::uint64_t bytes) {
  if (arena.holds(from) && !arena.holds(to)) arena.downloaded += static_cast<double>(bytes);
  arena.enter(true);
}
void leaveCopy() { arena.leave(); }

}  // namespace

GuardedMemory::GuardedMemory() {
  namespace Tools = Kokkos::Tools::Experimental;
  if (!kRunsOnHost) return;
  void* base =
      mmap(nullptr, kArenaBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (base == MAP_FAILED) throw std::bad_alloc();
  adviseHugePages(base, kArenaBytes);  // fewer pages to map and unmap
  arena = {};
  arena.base = static_cast<char*>(base);
  deviceAllocator = allocate;
  Tools::set_begin_parallel_for_callback(enterKernel);
  Tools::set_begin_parallel_reduce_callback(enterKernel);
  Tools::set_end_parallel_for_callback(leaveKernel);
  Tools::set_end_parallel_reduce_callback(leaveKernel);
  Tools::set_begin_deep_copy_callback(enterCopy);
  Tools::set_end_deep_copy_callback(leaveCopy);
}

GuardedMemory::~GuardedMemory() {
  if (!kRunsOnHost) return;
  Kokkos::Tools::Experimental::set_callbacks({});
  deviceAllocator = nullptr;
  munmap(arena.base, kArenaBytes);
}

double GuardedMemory::downloadedBytes() { return arena.downloaded; }

// The system refuses to write from unmapped memory, where the process would crash on reading it.
bool GuardedMemory::isReadable(const void* address) {
  std::array<int, 2> ends{};
  const bool readable = pipe(ends.data()) == 0 && write(ends[1], address, 1) == 1;
  for (const int end : ends) close(end);
  return readable;
}

}  // namespace MueLuAMGe::Testing
