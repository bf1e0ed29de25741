file(GLOB sources CONFIGURE_DEPENDS *.cpp)
amge_add_library(amge_mesh ${sources})
target_link_libraries(amge_mesh PUBLIC amge_problem)
set_target_properties(amge_mesh PROPERTIES UNITY_BUILD ON)
# Intrepid2 runs once per kind of cell, and optimizing it would take far longer than that.
set_source_files_properties(Cubature.cpp PROPERTIES
  COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
