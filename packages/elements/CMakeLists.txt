file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# What Trilinos and this system have decides on these, below.
list(FILTER sources EXCLUDE REGEX "/(Zoltan2Parts|HypergraphParts)\\.cpp$")
amge_add_library(amge_elements ${sources})
target_include_directories(amge_elements PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_elements PUBLIC amge_parallel)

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
