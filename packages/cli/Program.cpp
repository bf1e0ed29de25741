#include "cli/Program.hpp"

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "cli/commands/Info.hpp"
#include "cli/commands/Solve.hpp"
#include "cli/commands/Upscale.hpp"
#include "direct/Factorization.hpp"
#include "options/TrilinosMessage.hpp"
#include "solve/Rendezvous.hpp"

namespace MueLuAMGe::Cli {
namespace {

std::string describeError(const std::exception& error) {
  if (isOutOfMemory(error)) return "out of memory; use more machines or a smaller problem";
  const std::string text = error.what();
  if (dynamic_cast<const InputError*>(&error) == nullptr) return withoutThrowSite(text);
  // Keeps any words that stand before the source location of a wrapped Trilinos message.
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
  comm.together(reserveBlasBuffer);
  if (options.command == Command::kUpscale) {
    const std::string failure = upscale(options, comm, out);
    return failure.empty() ? kSuccess : reportFailure(failure, errors);
  }
  const Outcome outcome = options.command == Command::kSolve
                              ? solve(options, comm, options.printsXml ? errors : out, out)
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
  Rendezvous failures(rawComm);
  const auto fail = [&](const std::exception& error) {
    rootOut.flush();
    if (!failures.allHaveFailed(error)) {  // the others may be waiting for this rank
      errors << "amge: error: on rank " + std::to_string(comm.rank()) + ": " +
                    describeError(error) + '\n'
             << std::flush;
      MPI_Abort(rawComm, kBadInput);
    }
    rootErrors << "amge: error: " << describeError(error) << '\n';
    return kBadInput;
  };

  ExitStatus status = kSuccess;
  try {
    if (const auto options = parseCommandLine(argc, argv, methodNames(), rootOut)) {
      status = runCommand(*options, comm, rootOut, rootErrors);
    }
  } catch (const std::exception& error) {
    status = fail(error);
  } catch (...) {
    status = fail(std::runtime_error("a library failed without saying why; try another method"));
  }
  // mpirun ends all ranks once one has failed, so rank 0 must have spoken by then.
  rootOut.flush();
  rootErrors.flush();
  MPI_Barrier(rawComm);
  return status;
}

}  // namespace MueLuAMGe::Cli
