find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBZIP REQUIRED libzip)

amge_add_library(amge_io
  DenseTable.cpp
  ElementFile.cpp
  FortranRecords.cpp
  Gmsh.cpp
  InputFile.cpp
  Limits.cpp
  MatrixMarket.cpp
  MeshBuilder.cpp
  Npy.cpp
  OutputFile.cpp
  RealForm.cpp
  RutherfordBoeing.cpp
  Scanner.cpp
  Svg.cpp
  Text.cpp
  Triangle.cpp
  Vtu.cpp
  XmlText.cpp
  ZipArchive.cpp)
set_target_properties(amge_io PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(amge_io SYSTEM PRIVATE ${LIBZIP_INCLUDE_DIRS})
target_link_libraries(amge_io PUBLIC amge_problem PRIVATE ${LIBZIP_LINK_LIBRARIES})

# Apart from the rest, which needs neither Trilinos nor MPI.
amge_add_library(amge_export export/Export.cpp)
amge_optimize_lightly(amge_export)
target_include_directories(amge_export PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/export/include>)
target_link_libraries(amge_export PUBLIC amge_elements PRIVATE amge_io)
