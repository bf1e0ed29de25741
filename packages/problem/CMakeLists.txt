amge_add_library(amge_problem CellType.cpp Mesh.cpp)
target_link_libraries(amge_problem PUBLIC amge_elements)

# From a Problem to a Tpetra matrix.
file(GLOB steps CONFIGURE_DEPENDS assembly/*.cpp)
amge_add_library(amge_assembly Assembly.cpp ${steps})
target_link_libraries(amge_assembly PUBLIC amge_problem)
