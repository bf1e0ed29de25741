amge_add_library(amge_gallery
  Box.cpp
  BoxElement.cpp
  Fields.cpp
  Gallery.cpp
  Lattice.cpp)
target_link_libraries(amge_gallery PUBLIC amge_elements)
