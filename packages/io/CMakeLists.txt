find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBZIP REQUIRED libzip)

amge_add_library(amge_io
  DenseTable.cpp
  ElementFile.cpp
  Limits.cpp
  MatrixMarket.cpp
  Npy.cpp
  OutputFile.cpp
  ZipArchive.cpp)
target_include_directories(amge_io SYSTEM PRIVATE ${LIBZIP_INCLUDE_DIRS})
target_link_libraries(amge_io PUBLIC amge_elements PRIVATE ${LIBZIP_LINK_LIBRARIES})
