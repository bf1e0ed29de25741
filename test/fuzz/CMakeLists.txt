# A project of its own, since the parsers need neither Trilinos nor MPI. scripts/fuzz runs it.
cmake_minimum_required(VERSION 3.21)
project(MueLuAMGeFuzz CXX)

set(CMAKE_CXX_STANDARD 17)
add_compile_options(-O1 -gline-tables-only -Wall -Wextra -D_GLIBCXX_ASSERTIONS
  -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)

set(packages ${PROJECT_SOURCE_DIR}/../../packages)
file(GLOB_RECURSE readers CONFIGURE_DEPENDS ${packages}/io/*.cpp)
list(FILTER readers EXCLUDE REGEX "/io/(export|output)/")
add_library(parsers STATIC ${readers} ${packages}/elements/level/Elements.cpp
  ${packages}/kernels/HugePages.cpp ${packages}/problem/CellType.cpp ${packages}/problem/Mesh.cpp)
set_target_properties(parsers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12)
target_include_directories(parsers PUBLIC ${packages} ${packages}/elements/include
  ${packages}/parallel/include)
target_link_libraries(parsers PUBLIC netcdf z zip)

foreach(parser AbaqusMatrix AbaqusMesh Exodus Gmsh MatrixMarket NumPy RutherfordBoeing SciPy
    Spreadsheet)
  add_executable(fuzz_${parser} ${parser}.cpp)
  target_link_libraries(fuzz_${parser} PRIVATE parsers)
endforeach()
