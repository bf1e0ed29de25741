# The presets are compiled in, so that a program needs no files. The first is the default.
set(preset_names spectral rho-amge energy-min window indefinite aligned-aggregation muelu-sa)
set(PRESET_ENTRIES "")
foreach(name IN LISTS preset_names)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS presets/${name}.xml)
  file(READ presets/${name}.xml xml)
  string(APPEND PRESET_ENTRIES "      {\"${name}\", R\"xml(${xml})xml\"},\n")
endforeach()
configure_file(options/Presets.cpp.in Presets.cpp @ONLY)

# The part that needs no MueLu headers, which are slow to compile.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS cycle/*.cpp options/*.cpp)
amge_add_library(amge_cycle ${sources} ${CMAKE_CURRENT_BINARY_DIR}/Presets.cpp)
target_include_directories(amge_cycle PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(amge_cycle PUBLIC amge_elements)
amge_optimize_lightly(amge_cycle)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS factories/*.cpp hierarchy/*.cpp quality/*.cpp solve/*.cpp)
amge_add_library(MueLuAMGe ${sources})
add_library(MueLuAMGe::MueLuAMGe ALIAS MueLuAMGe)
target_link_libraries(MueLuAMGe PUBLIC amge_cycle)
amge_optimize_lightly(MueLuAMGe)
set_target_properties(MueLuAMGe PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
if(NOT CMAKE_UNITY_BUILD)
  target_precompile_headers(MueLuAMGe PRIVATE factories/MueLuTypes.hpp)
endif()
