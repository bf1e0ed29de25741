#include "kernels/Host.hpp"

#include <sys/mman.h>

#include <Kokkos_Core.hpp>
#include <exception>
#include <memory>
#include <string>

namespace MueLuAMGe {
namespace {

using HostExecution = Kokkos::DefaultHostExecutionSpace;

struct RunShare {
  const std::function<void(int)>* body;
  std::exception_ptr* failures;

  void operator()(int share) const {
    try {
      (*body)(share);
    } catch (...) {
      failures[share] = std::current_exception();
    }
  }
};

}  // namespace

int& forcedShares() {
  static int shares = 0;
  return shares;
}

Shares::Shares(int count, std::int64_t work) : count_(count) {
  constexpr std::int64_t kLeastWork = 20000;
  const std::int64_t wanted =
      forcedShares() > 0 ? forcedShares()
                         : std::min<std::int64_t>(HostExecution().concurrency(), work / kLeastWork);
  shares_ = static_cast<int>(std::clamp<std::int64_t>(wanted, 1, std::max(1, count)));
}

void Shares::run(const char* label, const std::function<void(int)>& body) const {
  if (shares_ == 1) {
    body(0);
    return;
  }
  std::vector<std::exception_ptr> failures(shares_);
  Kokkos::parallel_for(std::string("MueLuAMGe::host::") + label,
                       Kokkos::RangePolicy<HostExecution>(0, shares_),
                       RunShare{&body, failures.data()});
  HostExecution().fence();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

// No huge pages are asked for: where the kernel must compact memory for them, or a virtual machine
// fetch them from its host, they make a set-up half as long again.
void mapPages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  if (std::align(kHugePage, kHugePage, data, bytes) == nullptr) return;
  hostFor("map pages", static_cast<int>(bytes / kHugePage), static_cast<std::int64_t>(bytes / 16),
          [&](int page) {  // if refused, the first touch maps it
            madvise(static_cast<char*>(data) + page * kHugePage, kHugePage, MADV_POPULATE_WRITE);
          });
#endif
}

void forEachBatch(const char* label, const Shares& shares,
                  const std::function<int(int, Interval)>& plan,
                  const std::function<void(int, Interval)>& run) {
  std::vector<Interval> batches(shares.size());
  for (int share = 0; share < shares.size(); ++share) batches[share].last = shares[share].first;
  for (bool remains = true; remains;) {
    shares.run(label, [&](int share) {
      const Interval rest{batches[share].last, shares[share].last};
      batches[share] = {rest.first, rest.size() > 0 ? plan(share, rest) : rest.first};
    });
    remains = false;
    for (int share = 0; share < shares.size(); ++share) {
      if (batches[share].size() > 0) run(share, batches[share]);
      remains = remains || batches[share].last < shares[share].last;
    }
  }
}

}  // namespace MueLuAMGe
