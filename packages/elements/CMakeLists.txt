file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# What Trilinos and this system have decides on these, below.
list(FILTER sources EXCLUDE REGEX
  "/(KluRepair|KluFactorization|MumpsFactorization|Zoltan2Parts|HypergraphParts)\\.cpp$")
amge_add_library(amge_elements ${sources})
target_include_directories(amge_elements PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_elements PUBLIC amge_kernels)

include(CheckCXXSymbolExists)
set(CMAKE_REQUIRED_INCLUDES ${Trilinos_INCLUDE_DIRS})
check_cxx_symbol_exists(HAVE_ZOLTAN2_SCOTCH Zoltan2_config.h AMGE_ZOLTAN2_HAS_SCOTCH)
unset(CMAKE_REQUIRED_INCLUDES)
if(AMGE_ZOLTAN2_HAS_SCOTCH)
  target_sources(amge_elements PRIVATE coarsening/partitions/Zoltan2Parts.cpp)
  # Zoltan2's headers are slow to optimise, and all its work is done in Scotch.
  set_source_files_properties(coarsening/partitions/Zoltan2Parts.cpp PROPERTIES
    COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
else()
  target_sources(amge_elements PRIVATE coarsening/partitions/HypergraphParts.cpp)
endif()

include(${PROJECT_SOURCE_DIR}/cmake/DirectSolver.cmake)
set(MueLuAMGe_HAVE_MUMPS ${MueLuAMGe_HAVE_MUMPS} PARENT_SCOPE)
set_source_files_properties(direct/MumpsFactorization.cpp direct/KluFactorization.cpp
  direct/NestedDissection.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(MueLuAMGe_HAVE_MUMPS)
  target_sources(amge_elements PRIVATE direct/MumpsFactorization.cpp)
  target_include_directories(amge_elements SYSTEM PRIVATE ${MUMPS_INCLUDE_DIR})
  target_link_libraries(amge_elements PRIVATE ${MUMPS_LIBRARIES})
else()
  target_sources(amge_elements PRIVATE direct/KluFactorization.cpp)
endif()
if(MueLuAMGe_HAVE_METIS)
  set_source_files_properties(direct/NestedDissection.cpp PROPERTIES COMPILE_DEFINITIONS AMGE_HAVE_METIS)
  target_include_directories(amge_elements SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
  target_link_libraries(amge_elements PRIVATE ${METIS_LIBRARIES})
endif()

# The miscompiled KLU2 is that of Debian's package of 13.2, whose flags name its build folder.
set(needs_repair OFF)
if(Trilinos_VERSION MATCHES "^13\\.2" AND Trilinos_BUILD_SHARED_LIBS
    AND Trilinos_CXX_COMPILER_FLAGS MATCHES "prefix-map=/build/[^ ]*trilinos")
  set(needs_repair ON)
endif()
option(MueLuAMGe_REPAIR_KLU2 "Replace the miscompiled solve of Amesos2 13.2's KLU2" ${needs_repair})
if(MueLuAMGe_REPAIR_KLU2)
  target_sources(amge_elements PRIVATE direct/KluRepair.cpp)
  set_source_files_properties(direct/KluRepair.cpp PROPERTIES
    COMPILE_OPTIONS "-O2;$<$<CXX_COMPILER_ID:GNU>:-fno-ipa-pure-const;-fno-ipa-modref>")
  target_link_options(amge_elements INTERFACE
    LINKER:--undefined=amge_klu_repair LINKER:--export-dynamic-symbol=*Amesos2*KLU2*)
endif()
