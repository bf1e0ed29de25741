find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBZIP REQUIRED libzip)
pkg_check_modules(NETCDF REQUIRED netcdf)
find_package(ZLIB REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/export/Export.cpp$")
amge_add_library(amge_io ${sources})
set_target_properties(amge_io PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
target_include_directories(amge_io SYSTEM PRIVATE ${LIBZIP_INCLUDE_DIRS} ${NETCDF_INCLUDE_DIRS} ${ZLIB_INCLUDE_DIRS})
target_link_libraries(amge_io PUBLIC amge_problem
  PRIVATE ${LIBZIP_LINK_LIBRARIES} ${NETCDF_LINK_LIBRARIES} ${ZLIB_LIBRARIES})

# Apart from the rest, which needs neither Trilinos nor MPI.
amge_add_library(amge_export export/Export.cpp)
amge_optimize_lightly(amge_export)
target_include_directories(amge_export PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/export/include>)
target_link_libraries(amge_export PUBLIC amge_elements PRIVATE amge_io)
