# The smallest Trilinos 13.2 that this project can use. Each backend's initial cache includes it.
foreach(option
    BUILD_SHARED_LIBS TPL_ENABLE_MPI Trilinos_ENABLE_EXPLICIT_INSTANTIATION
    MueLu_ENABLE_Kokkos_Refactor Xpetra_ENABLE_Kokkos_Refactor)
  set(${option} ON CACHE BOOL "")
endforeach()
foreach(package Tpetra Xpetra Belos Anasazi Ifpack2 Amesos2 Zoltan2Core Zoltan2 MueLu Stratimikos Thyra
    ThyraTpetraAdapters Intrepid2)
  set(Trilinos_ENABLE_${package} ON CACHE BOOL "")
endforeach()
foreach(option
    Trilinos_ENABLE_ALL_OPTIONAL_PACKAGES Trilinos_ENABLE_Epetra Trilinos_ENABLE_TpetraTSQR
    Trilinos_ENABLE_Fortran Tpetra_INST_SERIAL KokkosKernels_INST_DOUBLE KokkosKernels_ADD_DEFAULT_ETI)
  set(${option} OFF CACHE BOOL "")
endforeach()

set(CMAKE_BUILD_TYPE Release CACHE STRING "")
set(CMAKE_CXX_FLAGS_RELEASE_OVERRIDE "-O1 -DNDEBUG -w" CACHE STRING "")
set(CMAKE_PROJECT_Trilinos_INCLUDE ${CMAKE_CURRENT_LIST_DIR}/QuickBuild.cmake CACHE FILEPATH "")
