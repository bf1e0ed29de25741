amge_add_library(amge_gallery
  Box.cpp
  BoxElement.cpp
  Fields.cpp
  Gallery.cpp
  Helmholtz.cpp
  Lattice.cpp
  Parameters.cpp)
target_link_libraries(amge_gallery PUBLIC amge_problem)
