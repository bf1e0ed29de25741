# The initial cache (cmake -C) of a Trilinos on an NVIDIA GPU, without unified memory.
include(${CMAKE_CURRENT_LIST_DIR}/Options.cmake)
foreach(option TPL_ENABLE_CUDA Kokkos_ENABLE_CUDA Kokkos_ENABLE_CUDA_LAMBDA Kokkos_ARCH_VOLTA70
    Tpetra_INST_CUDA)
  set(${option} ON CACHE BOOL "")
endforeach()
foreach(option Kokkos_ENABLE_CUDA_UVM Tpetra_ENABLE_CUDA_UVM TPL_ENABLE_CUSPARSE TPL_ENABLE_CUBLAS
    KokkosKernels_ENABLE_TPL_CUSPARSE KokkosKernels_ENABLE_TPL_CUBLAS)
  set(${option} OFF CACHE BOOL "")
endforeach()

# The compiler is nvcc_wrapper, which does not know where MPI is.
execute_process(COMMAND mpicxx --showme:compile OUTPUT_VARIABLE mpi_flags OUTPUT_STRIP_TRAILING_WHITESPACE)
execute_process(COMMAND mpicc --showme:link OUTPUT_VARIABLE mpi_libraries OUTPUT_STRIP_TRAILING_WHITESPACE)
set(CMAKE_CXX_FLAGS "${mpi_flags} -DOMPI_SKIP_MPICXX" CACHE STRING "")
set(CMAKE_CXX_STANDARD_LIBRARIES "${mpi_libraries}" CACHE STRING "")
set(CMAKE_CXX_STANDARD 17 CACHE STRING "")
