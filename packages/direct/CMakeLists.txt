file(GLOB sources CONFIGURE_DEPENDS *.cpp)
# What Trilinos and this system have decides on these, below.
list(FILTER sources EXCLUDE REGEX "/(KluRepair|KluFactorization|MumpsFactorization)\\.cpp$")
amge_add_library(amge_direct ${sources})
target_link_libraries(amge_direct PUBLIC amge_elements)

include(${PROJECT_SOURCE_DIR}/cmake/DirectSolver.cmake)
set(MueLuAMGe_HAVE_MUMPS ${MueLuAMGe_HAVE_MUMPS} PARENT_SCOPE)
set_source_files_properties(MumpsFactorization.cpp KluFactorization.cpp
  Ordering.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(MueLuAMGe_HAVE_MUMPS)
  target_sources(amge_direct PRIVATE MumpsFactorization.cpp)
  target_include_directories(amge_direct SYSTEM PRIVATE ${MUMPS_INCLUDE_DIR})
  target_link_libraries(amge_direct PRIVATE ${MUMPS_LIBRARIES})
else()
  target_sources(amge_direct PRIVATE KluFactorization.cpp)
endif()
if(MueLuAMGe_HAVE_METIS)
  set_source_files_properties(Ordering.cpp PROPERTIES COMPILE_DEFINITIONS AMGE_HAVE_METIS)
  target_include_directories(amge_direct SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
  target_link_libraries(amge_direct PRIVATE ${METIS_LIBRARIES})
endif()

# The miscompiled KLU2 is that of Debian's package of 13.2, whose flags name its build folder.
set(needs_repair OFF)
if(Trilinos_VERSION MATCHES "^13\\.2" AND Trilinos_BUILD_SHARED_LIBS
    AND Trilinos_CXX_COMPILER_FLAGS MATCHES "prefix-map=/build/[^ ]*trilinos")
  set(needs_repair ON)
endif()
option(MueLuAMGe_REPAIR_KLU2 "Replace the miscompiled solve of Amesos2 13.2's KLU2" ${needs_repair})
if(MueLuAMGe_REPAIR_KLU2)
  target_sources(amge_direct PRIVATE KluRepair.cpp)
  set_source_files_properties(KluRepair.cpp PROPERTIES
    COMPILE_OPTIONS "-O2;$<$<CXX_COMPILER_ID:GNU>:-fno-ipa-pure-const;-fno-ipa-modref>")
  target_link_options(amge_direct INTERFACE
    LINKER:--undefined=amge_klu_repair LINKER:--export-dynamic-symbol=*Amesos2*KLU2*)
endif()
