#include "Runtime.hpp"

#include <mpi.h>
#include <unistd.h>

#include <Kokkos_Core.hpp>
#include <MueLuAMGe/Error.hpp>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

namespace MueLuAMGe::Python {
namespace {

/// MPI_Init marks the environment as that of a running job, where a child's mpirun would fail.
class KeptEnvironment {
 public:
  KeptEnvironment() {
    for (char** entry = environ; *entry != nullptr; ++entry) entries_.emplace_back(*entry);
  }
  KeptEnvironment(const KeptEnvironment&) = delete;
  KeptEnvironment& operator=(const KeptEnvironment&) = delete;
  ~KeptEnvironment() {
    clearenv();
    for (const std::string& entry : entries_) {
      const std::size_t split = entry.find('=');
      if (split != std::string::npos)
        setenv(entry.substr(0, split).c_str(), entry.c_str() + split + 1, 1);
    }
  }

 private:
  std::vector<std::string> entries_;
};

void startMpi() {
  static const pid_t owner = getpid();  // a forked child must not end its parent's MPI
  static std::string folder = std::filesystem::temp_directory_path() / "amge.XXXXXX";
  const KeptEnvironment environment;
  // As in the program: no daemon, and no folder that another run of Open MPI may remove.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  if (mkdtemp(folder.data()) != nullptr) setenv("OMPI_MCA_orte_top_session_dir", folder.c_str(), 0);
  int support = 0;  // any thread may call, but only while it holds the interpreter's lock
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &support);
  std::atexit([] {
    if (getpid() != owner) return;
    int ended = 0;
    MPI_Finalized(&ended);
    if (ended == 0) MPI_Finalize();
    rmdir(folder.c_str());
  });
}

}  // namespace

void startRuntime() {
  int flag = 0;
  MPI_Finalized(&flag);
  if (flag != 0) throw InputError("MPI has been finalized; do that after the last solve");
  MPI_Initialized(&flag);
  if (flag == 0) startMpi();
  if (Kokkos::is_initialized()) return;
  Kokkos::initialize();
  std::atexit([] {
    if (Kokkos::is_initialized()) Kokkos::finalize();
  });
}

}  // namespace MueLuAMGe::Python
