#include "solve/Rendezvous.hpp"

#include <chrono>
#include <cstring>
#include <new>
#include <thread>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

constexpr double kMomentSeconds = 0.25;

bool comesTrueWithin(double seconds, const std::function<bool()>& condition) {
  for (const double end = MPI_Wtime() + seconds; !condition();) {
    if (MPI_Wtime() > end) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return true;
}

}  // namespace

Rendezvous::~Rendezvous() {
  if (!isAbandoned_) MPI_Comm_free(&comm_);
}

bool Rendezvous::allHaveFailed(const std::exception& failure) {
  constexpr double kSlowestRankSeconds = 5;
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm_, &barrier);
  isAbandoned_ =
      !comesTrueWithin(isOutOfMemory(failure) ? kMomentSeconds : kSlowestRankSeconds, [&] {
        int arrived = 0;
        MPI_Test(&barrier, &arrived, MPI_STATUS_IGNORE);
        return arrived != 0;
      });
  return !isAbandoned_;
}

bool isOutOfMemory(const std::exception& failure) {
  const auto mentions = [&](const char* word) {
    return std::strstr(failure.what(), word) != nullptr;
  };
  return dynamic_cast<const std::bad_alloc*>(&failure) != nullptr || mentions("bad_alloc") ||
         mentions("ailed to allocate");
}

std::string refusalOf(MPI_Comm comm, const std::function<void()>& work) {
  Rendezvous ranks(comm);
  try {
    work();
  } catch (const InputError& error) {
    if (!ranks.allHaveFailed(error)) throw;
    return error.what();
  }
  return {};
}

}  // namespace MueLuAMGe
