#include "solve/Rendezvous.hpp"

#include <chrono>
#include <cstring>
#include <new>
#include <thread>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {

Rendezvous::~Rendezvous() {
  if (!isAbandoned_) MPI_Comm_free(&comm_);
}

bool Rendezvous::allHaveFailed(const std::exception& failure) {
  constexpr double kMomentSeconds = 0.25;
  constexpr double kSlowestRankSeconds = 5;
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm_, &barrier);
  const double end = MPI_Wtime() + (isOutOfMemory(failure) ? kMomentSeconds : kSlowestRankSeconds);
  int arrived = 0;
  while (MPI_Test(&barrier, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && arrived == 0 &&
         MPI_Wtime() < end)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  isAbandoned_ = arrived == 0;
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
