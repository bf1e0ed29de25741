#include <Kokkos_Core.hpp>
#include <iostream>

#include "cli/Program.hpp"

int main(int argc, char** argv) {
  int threadSupport = 0;  // a second thread prints progress, and never calls MPI
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threadSupport);
  Kokkos::initialize();  // without the arguments, of which it would answer --help
  const int status = MueLuAMGe::Cli::runProgram(argc, argv, MPI_COMM_WORLD, std::cout, std::cerr);
  Kokkos::finalize();
  MPI_Finalize();
  return status;
}
