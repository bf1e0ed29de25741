# Installs the library with its public headers, the presets and the program, and sets up CPack.
include(CMakePackageConfigHelpers)

# Appends a target to the list `result`, with the static libraries of this project that it links.
function(amge_collect_libraries target result)
  if(NOT TARGET ${target} OR target IN_LIST ${result})
    return()
  endif()
  get_target_property(imported ${target} IMPORTED)
  if(imported)
    return()
  endif()
  list(APPEND ${result} ${target})
  get_target_property(linked ${target} LINK_LIBRARIES)
  foreach(library IN LISTS linked)
    amge_collect_libraries(${library} ${result})
  endforeach()
  set(${result} ${${result}} PARENT_SCOPE)
endfunction()

set(libraries "")
set(headers src/include/ packages/elements/include/)
amge_collect_libraries(MueLuAMGe libraries)
if(TARGET amge_export)
  set_target_properties(amge_export PROPERTIES EXPORT_NAME Export)
  amge_collect_libraries(amge_export libraries)
  list(APPEND headers packages/io/export/include/)
endif()

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/MueLuAMGe)
set(preset_folder ${CMAKE_INSTALL_DATADIR}/MueLuAMGe/presets)
install(TARGETS ${libraries} EXPORT MueLuAMGeTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT MueLuAMGeTargets NAMESPACE MueLuAMGe:: DESTINATION ${config_folder})
install(DIRECTORY ${headers} TYPE INCLUDE)
install(DIRECTORY src/presets/ DESTINATION ${preset_folder} FILES_MATCHING PATTERN *.xml)
install(FILES LICENSE TYPE DOC)
if(TARGET amge)
  set_target_properties(amge PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS amge)
  add_dependencies(amge ${libraries}) # so that a build of the program alone can be installed
endif()

set(presets_from_config ${preset_folder})
cmake_path(RELATIVE_PATH presets_from_config BASE_DIRECTORY ${config_folder})
configure_file(cmake/MueLuAMGeConfig.cmake.in MueLuAMGeConfig.cmake @ONLY)
write_basic_package_version_file(MueLuAMGeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/Trilinos.cmake ${PROJECT_BINARY_DIR}/MueLuAMGeConfig.cmake
  ${PROJECT_BINARY_DIR}/MueLuAMGeConfigVersion.cmake DESTINATION ${config_folder})

if(MueLuAMGe_NATIVE)
  install(CODE [[message(WARNING "This copy runs only on processors like this one, as MueLuAMGe_NATIVE "
    "is on. For a cluster or a shared folder, build and install the preset portable.")]])
endif()

# A package must not depend on the processor that built it.
if(PROJECT_IS_TOP_LEVEL AND NOT MueLuAMGe_NATIVE)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The MueLuAMGe authors")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
