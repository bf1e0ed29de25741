#include "cli/process/Progress.hpp"

#include <cmath>

namespace MueLuAMGe::Cli {

Progress::Progress(std::string step, const Communicator& comm, std::ostream& out)
    : step_(std::move(step)), comm_(comm) {
  MPI_Barrier(comm.raw());
  start_ = std::chrono::steady_clock::now();
  if (comm.rank() == 0) speaker_ = std::thread([this, &out] { speakUntilDone(out); });
}

Progress::~Progress() {
  {
    const std::lock_guard lock(mutex_);
    done_ = true;
  }
  wake_.notify_one();
  if (speaker_.joinable()) speaker_.join();
}

double Progress::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Progress::speakUntilDone(std::ostream& out) {
  constexpr std::chrono::seconds kInterval(5);
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, kInterval, [this] { return done_; })) {
    out << "  ... " << step_ << ", " << std::lround(elapsed()) << " s";
    if (cycles_ > 0) out << ", " << cycles_ << " cycles";
    out << '\n' << std::flush;
  }
}

}  // namespace MueLuAMGe::Cli
