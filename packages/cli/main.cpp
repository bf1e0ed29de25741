#include <unistd.h>

#include <Kokkos_Core.hpp>
#include <cstdlib>
#include <iostream>
#include <sstream>

#include "cli/Program.hpp"

namespace {

/// Open MPI keeps the files of all of a user's runs under one folder, and a run that ends removes
/// it under one that starts. A process without a launcher therefore gets a folder of its own, which
/// is returned, and no daemon that would outlive it there.
std::string isolateMpiSession() {
#ifdef OPEN_MPI
  for (const char* chosen :
       {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "OMPI_MCA_orte_top_session_dir"}) {
    if (std::getenv(chosen) != nullptr) return {};
  }
  for (const char* base : std::initializer_list<const char*>{
           std::getenv("OMPI_MCA_orte_tmpdir_base"), std::getenv("TMPDIR"), "/tmp"}) {
    if (base == nullptr || base[0] != '/') continue;
    std::string folder = std::string(base) + "/amge.XXXXXX";
    if (mkdtemp(folder.data()) == nullptr) continue;
    setenv("OMPI_MCA_orte_top_session_dir", folder.c_str(), 0);
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    return folder;
  }
#endif
  return {};
}

}  // namespace

int main(int argc, char** argv) {
  const std::string session = isolateMpiSession();
  int threadSupport = 0;  // a second thread prints progress, and never calls MPI
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threadSupport);
  Kokkos::initialize();  // without the arguments, of which it would answer --help

  // Trilinos prints some exceptions as they pass, so what it says is held back, and dropped with
  // them.
  std::ostringstream held;
  std::ostream errors(std::cerr.rdbuf(held.rdbuf()));
  const int status = MueLuAMGe::Cli::runProgram(argc, argv, MPI_COMM_WORLD, std::cout, errors);
  std::cerr.rdbuf(errors.rdbuf());
  if (status != MueLuAMGe::Cli::kBadInput && held.str().find("Throw number") == std::string::npos)
    std::cerr << held.str();

  Kokkos::finalize();
  MPI_Finalize();
  if (!session.empty()) rmdir(session.c_str());
  return status;
}
