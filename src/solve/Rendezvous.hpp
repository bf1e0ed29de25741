#pragma once

// An exception does not tell whether the other ranks have thrown too, or wait for this one.

#include <mpi.h>

#include <functional>
#include <string>

namespace MueLuAMGe {

/// A place where ranks meet after a failure, apart from all other communication.
class Rendezvous {
 public:
  /// Collective.
  explicit Rendezvous(MPI_Comm comm) { MPI_Comm_dup(comm, &comm_); }
  ~Rendezvous();
  Rendezvous(const Rendezvous&) = delete;
  Rendezvous& operator=(const Rendezvous&) = delete;

  /// Whether all ranks make this call within a few seconds; within a moment, if the failure is one
  /// of memory, which is rarely shared. If they do not, the job can only be aborted.
  bool allHaveFailed(const std::exception& failure);

 private:
  MPI_Comm comm_ = MPI_COMM_NULL;
  bool isAbandoned_ = false;
};

/// Also where the failure has been wrapped in another exception.
bool isOutOfMemory(const std::exception& failure);

/// Runs collective work, and returns the text of an InputError that all ranks threw, if any. One
/// that only some threw is passed on.
std::string refusalOf(MPI_Comm comm, const std::function<void()>& work);

}  // namespace MueLuAMGe
