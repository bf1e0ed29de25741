file(GLOB sources CONFIGURE_DEPENDS *.cpp)
amge_add_library(amge_parallel ${sources})
target_include_directories(amge_parallel PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_parallel PUBLIC amge_kernels)
