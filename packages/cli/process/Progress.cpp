#include "cli/process/Progress.hpp"

#include <cmath>

namespace MueLuAMGe::Cli {

Progress::Progress(std::string step, const Communicator& comm, std::ostream& out)
    : step_(std::move(step)), comm_(comm) {
  MPI_Barrier(comm.raw());
  start_ = std::chrono::steady_clock::now();
  if (comm.rank() != 0) return;
  speaker_ = std::async(std::launch::async, [this, &out, done = done_.get_future()] {
    while (done.wait_for(std::chrono::seconds(5)) == std::future_status::timeout) {
      out << "  ... " << step_ << ", " << std::lround(elapsed()) << " s";
      if (cycles_ > 0) out << ", " << cycles_ << " cycles";
      out << '\n' << std::flush;
    }
  });
}

double Progress::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace MueLuAMGe::Cli
