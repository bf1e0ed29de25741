file(GLOB sources CONFIGURE_DEPENDS *.cpp)
amge_add_library(amge_gallery ${sources})
target_link_libraries(amge_gallery PUBLIC amge_mesh)
