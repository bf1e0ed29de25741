file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
amge_add_library(amge_elements ${sources})
target_include_directories(amge_elements PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_elements PUBLIC amge_parallel)
# Zoltan2's headers are slow to optimise, and all its work is done in Scotch or Zoltan.
set_source_files_properties(coarsening/partitions/Zoltan2Parts.cpp PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
