#include "cli/Program.hpp"

#include <iostream>
#include <memory>

#include "MueLuAMGe/Error.hpp"
#include "cli/commands/Commands.hpp"
#include "direct/Factorization.hpp"
#include "options/TrilinosMessage.hpp"
#include "solve/Rendezvous.hpp"

namespace MueLuAMGe::Cli {
namespace {

std::string describeError(const std::exception& error) {
  if (isOutOfMemory(error)) return "out of memory; use more machines or a smaller problem";
  std::string text = error.what();
  if (dynamic_cast<const InputError*>(&error) == nullptr) return withoutThrowSite(text);
  // Keeps any words that stand before the source location of a wrapped Trilinos message.
  const std::size_t site = text.find("\n\nThrow number");
  if (site == std::string::npos) return text;
  return text.substr(0, text.rfind(' ', site) + 1) + withoutThrowSite(text);
}

void runCommand(const Options& options, const Communicator& comm, std::ostream& out,
                std::ostream& errors) {
  if (options.command == Command::kInfo) {
    return comm.together([&] {
      if (comm.rank() == 0) describeFile(options.input, out);
    });
  }
  comm.together(reserveBlasBuffer);
  if (options.command == Command::kUpscale) return upscale(options, comm, out);
  if (options.command == Command::kCompare) return compare(options, comm, out);
  if (!options.printsXml) return solve(options, comm, out, out);
  // MueLu prints to std::cout too, which must hold nothing but the list.
  std::ostream xml(out.rdbuf());
  const auto restore = [](std::streambuf* own) { std::cout.rdbuf(own); };
  const std::unique_ptr<std::streambuf, decltype(restore)> lent(std::cout.rdbuf(errors.rdbuf()),
                                                                restore);
  solve(options, comm, errors, xml);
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
    if (const auto options = parseCommandLine(argc, argv, rootOut))
      runCommand(*options, comm, rootOut, rootErrors);
  } catch (const NotConverged& failure) {
    rootErrors << "amge: not converged: " << failure.what() << '\n';
    status = kNotConverged;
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
