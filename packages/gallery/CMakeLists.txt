amge_add_library(amge_gallery
  Box.cpp
  Fields.cpp
  Gallery.cpp
  Helmholtz.cpp
  Lattice.cpp
  LatticeElement.cpp
  Parameters.cpp)
target_link_libraries(amge_gallery PUBLIC amge_mesh)
