find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
amge_add_library(amge_cli ${sources})
amge_optimize_lightly(amge_cli)
target_compile_definitions(amge_cli PRIVATE AMGE_VERSION="${PROJECT_VERSION}")
target_link_libraries(amge_cli
  PUBLIC amge_assembly amge_gallery amge_io amge_mesh Threads::Threads nlohmann_json::nlohmann_json
  PRIVATE CLI11::CLI11)

if(TARGET MueLuAMGe)
  target_link_libraries(amge_cli PUBLIC MueLuAMGe)
  add_executable(amge main.cpp)
  amge_set_warnings(amge)
  target_link_libraries(amge PRIVATE amge_cli)
else()
  target_include_directories(amge_cli PUBLIC ${PROJECT_SOURCE_DIR}/src/include)
endif()
