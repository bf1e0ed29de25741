// amge_peers INPUT SCALE DISTORTION
// Assembles the problem and describes it in a line of JSON. Then answers each line of standard
// input, {"peer": ..., "setting": ..., "cap": CPU seconds, "tolerance": ..., "max_iterations":
// ...}, with a line about that peer's run.

#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <ctime>
#include <iostream>
#include <map>

#include "Peer.hpp"
#include "cli/arguments/Options.hpp"
#include "cli/process/Memory.hpp"
#include "gallery/Gallery.hpp"
#include "io/ElementFile.hpp"
#include "parallel/Communicator.hpp"

namespace MueLuAMGe::Race {
namespace {

using Json = nlohmann::json;
using MakePeer = std::unique_ptr<Peer> (*)(const LinearSystem&, const Setting&);

constexpr int kCappedStatus = 124;

std::map<std::string, MakePeer> builtPeers() {
  std::map<std::string, MakePeer> peers{{"muelu", makeMueLu}};
#ifdef AMGE_HAVE_HYPRE
  peers["boomeramg"] = makeBoomerAmg;
#endif
#ifdef AMGE_HAVE_PETSC
  peers["gamg"] = makeGamg;
#endif
#ifdef AMGE_HAVE_CHOLMOD
  peers["cholmod"] = makeCholmod;
#endif
#ifdef AMGE_HAVE_MUMPS
  peers["mumps"] = makeMumps;
#endif
  return peers;
}

/// The prefix sets answers apart from what the peers print.
void answer(const Json& json, const Communicator& comm) {
  if (comm.rank() == 0) std::cout << "\nanswer " << json.dump() << '\n' << std::flush;
}

/// Ends the process after that much more CPU time; 0 lifts the cap.
void capCpuTime(double seconds) {
  std::signal(SIGPROF, [](int) { _exit(kCappedStatus); });
  const auto micro = static_cast<long>(1e6 * seconds);
  const itimerval timer{{0, 0}, {micro / 1'000'000, micro % 1'000'000}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

Json runPeer(const LinearSystem& system, const Json& request, const Communicator& comm) {
  const auto peer = builtPeers().at(request.at("peer"))(system, request.at("setting"));
  const OneColumn b(*system.rhs->getVector(0), Teuchos::Copy);
  OneColumn x(b.getMap());
  const OwnSolver own = [&](const MultiVector& load, MultiVector& solution, SolveLimits stop) {
    return peer->solve(*load.getVector(0), *solution.getVectorNonConst(0), stop);
  };
  const Cli::MemoryWatch memory;
  MPI_Barrier(comm.raw());

  capCpuTime(request.at("cap"));
  const std::clock_t cpuStart = std::clock();
  const double start = MPI_Wtime();
  peer->setUp();
  const double setupSeconds = comm.max(MPI_Wtime() - start);
  const SolveResult result =
      solve(*system.matrix, own, b, x,
            {request.at("tolerance").get<double>(), request.at("max_iterations").get<int>()});
  const double seconds = comm.max(MPI_Wtime() - start);
  const double cpuSeconds = static_cast<double>(std::clock() - cpuStart) / CLOCKS_PER_SEC;
  capCpuTime(0);

  return {{"converged", result.converged},
          {"iterations", result.iterations},
          {"relative_residual", result.residual},
          {"setup_seconds", setupSeconds},
          {"solve_seconds", seconds - setupSeconds},
          {"cpu_seconds", cpuSeconds},
          {"solver_memory_bytes", memory.use(comm).solver}};
}

void answerRequest(const LinearSystem& system, const Json& request, const Communicator& comm) {
  try {
    answer(runPeer(system, request, comm), comm);
  } catch (const std::exception& error) {
    capCpuTime(0);
    answer({{"failure", error.what()}}, comm);
  }
}

/// A child runs the peer, so that the assembled problem outlives a cap or a crash. That works only
/// on one rank, where MPI has nobody to talk to.
void answerFromChild(const LinearSystem& system, const Json& request, const Communicator& comm) {
  const pid_t child = fork();
  if (child == 0) {
    answerRequest(system, request, comm);
    _exit(0);
  }
  int status = -1;
  if (child > 0) waitpid(child, &status, 0);
  if (WIFEXITED(status) && WEXITSTATUS(status) == kCappedStatus) {
    answer({{"capped", true}}, comm);
  } else if (status != 0) {
    answer({{"failure", "crashed"}}, comm);
  }
}

LinearSystem loadSystem(const std::string& input, const Gallery::Variant& variant,
                        const Communicator& comm) {
  Problem problem;
  comm.together([&] {
    if (const auto name = Cli::galleryName(input)) {
      problem = Gallery::makeProblem(*name, variant, {comm.rank(), comm.size()});
    } else if (comm.rank() == 0) {
      problem = readElementFile(input);
    }
  });
  LinearSystem system = assemble(std::move(problem), comm.raw());
  system.elements = Elements();
  return system;
}

/// Rank 0's next line on every rank; empty at the end.
std::string nextRequest(const Communicator& comm) {
  std::string line;
  if (comm.rank() == 0) std::getline(std::cin, line);
  line.resize(static_cast<std::size_t>(comm.max(static_cast<double>(line.size()))));
  MPI_Bcast(line.data(), static_cast<int>(line.size()), MPI_CHAR, 0, comm.raw());
  return line;
}

void serve(const std::vector<std::string>& arguments, const Communicator& comm) {
  if (arguments.size() != 3) throw std::invalid_argument("give INPUT SCALE DISTORTION");
  const LinearSystem system =
      loadSystem(arguments[0], {std::stod(arguments[1]), 0, std::stod(arguments[2])}, comm);
  Json description{{"unknowns", system.matrix->getGlobalNumRows()},
                   {"unknowns_per_node", system.unknownsPerNode}};
  for (const auto& [name, make] : builtPeers()) description["peers"].push_back(name);
  answer(description, comm);
  for (std::string line = nextRequest(comm); !line.empty(); line = nextRequest(comm)) {
    (comm.size() == 1 ? answerFromChild : answerRequest)(system, Json::parse(line), comm);
  }
}

}  // namespace
}  // namespace MueLuAMGe::Race

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  Kokkos::initialize();
  try {
    MueLuAMGe::Race::serve({argv + 1, argv + argc}, MueLuAMGe::Communicator(MPI_COMM_WORLD));
  } catch (const std::exception& error) {
    std::cerr << "amge_peers: " << error.what() << '\n';
    MPI_Abort(MPI_COMM_WORLD, 2);
  }
  Kokkos::finalize();
  MPI_Finalize();
  return 0;
}
