#include "cli/Program.hpp"

#include <chrono>
#include <new>
#include <thread>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "cli/Info.hpp"
#include "cli/Solve.hpp"
#include "cli/Upscale.hpp"
#include "options/TrilinosMessage.hpp"

namespace MueLuAMGe::Cli {
namespace {

/// Whether all ranks get here within a few seconds. Those that do not may wait for this one.
bool allRanksArrive(MPI_Comm comm) {
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &barrier);
  int arrived = 0;
  for (int waited = 0; arrived == 0 && waited < 1000; ++waited) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    MPI_Test(&barrier, &arrived, MPI_STATUS_IGNORE);
  }
  return arrived != 0;
}

/// Keeps any words that stand before the source location of a Trilinos message.
std::string describeError(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
    return "out of memory; use more machines or a smaller problem";
  }
  std::string text = error.what();
  const std::size_t site = text.find("\n\nThrow number");
  if (site == std::string::npos) return text;
  return text.substr(0, text.rfind(' ', site) + 1) + withoutThrowSite(text);
}

ExitStatus reportFailure(const std::string& failure, std::ostream& errors) {
  errors << "amge: not converged: " << failure << '\n';
  return kNotConverged;
}

ExitStatus runCommand(const Options& options, const Communicator& comm, std::ostream& out,
                      std::ostream& errors) {
  if (options.command == Command::kInfo) {
    comm.together([&] {
      if (comm.rank() == 0) describeFile(options.input, out);
    });
    return kSuccess;
  }
  if (options.command == Command::kUpscale) {
    const std::string failure = upscale(options, comm, out);
    return failure.empty() ? kSuccess : reportFailure(failure, errors);
  }
  const Outcome outcome = options.command == Command::kSolve
                              ? solve(options, comm, out)
                              : compare(options, comm, out).front().outcome;
  return outcome.overall().converged ? kSuccess : reportFailure(outcome.failure, errors);
}

}  // namespace

ExitStatus runProgram(int argc, const char* const* argv, MPI_Comm rawComm, std::ostream& out,
                      std::ostream& errors) {
  const Communicator comm(rawComm);
  std::ostream silence(nullptr);
  std::ostream& rootOut = comm.rank() == 0 ? out : silence;
  std::ostream& rootErrors = comm.rank() == 0 ? errors : silence;
  MPI_Comm failures = MPI_COMM_NULL;
  MPI_Comm_dup(rawComm, &failures);

  ExitStatus status = kSuccess;
  try {
    if (const auto options = parseCommandLine(argc, argv, methodNames(), rootOut)) {
      status = runCommand(*options, comm, rootOut, rootErrors);
    }
  } catch (const std::exception& error) {
    status = kBadInput;
    const bool everywhere =
        dynamic_cast<const InputError*>(&error) != nullptr || allRanksArrive(failures);
    (everywhere ? rootErrors : errors) << "amge: error: " << describeError(error) << '\n';
    if (!everywhere) MPI_Abort(rawComm, status);
  }
  // mpirun ends all ranks once one has failed, so rank 0 must have spoken by then.
  rootOut.flush();
  rootErrors.flush();
  MPI_Barrier(failures);
  MPI_Comm_free(&failures);
  return status;
}

}  // namespace MueLuAMGe::Cli
