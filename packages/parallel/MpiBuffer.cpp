#include "parallel/MpiBuffer.hpp"

#include <Trilinos_version.h>

#include <Tpetra_Details_Behavior.hpp>

namespace MueLuAMGe {

bool mpiReadsDevice() {
  if (kRunsOnHost) return sharesHostMemory();
#if TRILINOS_MAJOR_MINOR_VERSION >= 140000
  return Tpetra::Details::Behavior::assumeMpiIsGPUAware();
#else
  return Tpetra::Details::Behavior::assumeMpiIsCudaAware();
#endif
}

}  // namespace MueLuAMGe
