# The initial cache (cmake -C) of a Trilinos on threads.
include(${CMAKE_CURRENT_LIST_DIR}/Options.cmake)
set(Trilinos_ENABLE_OpenMP ON CACHE BOOL "")
set(Tpetra_INST_OPENMP ON CACHE BOOL "")
