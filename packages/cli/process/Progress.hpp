#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <ostream>
#include <string>

#include "parallel/Communicator.hpp"

namespace MueLuAMGe::Cli {

/// Times a step of the work and, while it lives, says every few seconds that the step goes on.
class Progress {
 public:
  /// Collective.
  Progress(std::string step, const Communicator& comm, std::ostream& out);
  ~Progress() { done_.set_value(); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void countCycle() { ++cycles_; }

  /// The time so far of the slowest rank. Collective.
  double seconds() const { return comm_.max(elapsed()); }

 private:
  double elapsed() const;

  std::string step_;
  Communicator comm_;
  std::chrono::steady_clock::time_point start_;
  std::atomic<int> cycles_{0};
  std::promise<void> done_;
  std::future<void> speaker_;  ///< last, so that it is waited for before the rest is destroyed
};

}  // namespace MueLuAMGe::Cli
