file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX KluRepair)
amge_add_library(amge_elements ${sources})
# Zoltan2's headers are slow to optimise, and all its work is done in Scotch.
set_source_files_properties(coarsening/partitions/Zoltan2Parts.cpp PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(amge_elements PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_elements PUBLIC amge_kernels)

if(Trilinos_VERSION VERSION_LESS 14 AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_sources(amge_elements PRIVATE direct/KluRepair.cpp)
  set_source_files_properties(direct/KluRepair.cpp PROPERTIES
    COMPILE_OPTIONS "-O2;$<$<CXX_COMPILER_ID:GNU>:-fno-ipa-pure-const;-fno-ipa-modref>")
  target_link_options(amge_elements INTERFACE
    LINKER:--undefined=amge_klu_repair LINKER:--export-dynamic-symbol=*Amesos2*KLU2*)
endif()
