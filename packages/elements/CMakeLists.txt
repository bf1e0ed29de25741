amge_add_library(amge_elements
  Communicator.cpp
  Elements.cpp
  Mesh.cpp)
target_include_directories(amge_elements PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_elements PUBLIC MueLuAMGe::Trilinos)
