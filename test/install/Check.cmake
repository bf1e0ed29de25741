# cmake -DBUILD=... -DWORK=... -DGENERATOR=... -DCOMPILER=... -DFLAGS=... -DMPIEXEC=... -P Check.cmake
# Installs a build, moves the copy elsewhere, and uses it as an application and a user would.
function(run)
  execute_process(COMMAND ${ARGN} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

file(REMOVE_RECURSE ${WORK}/staged ${WORK}/prefix)
run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${WORK}/staged)
file(RENAME ${WORK}/staged ${WORK}/prefix)

file(GLOB_RECURSE configs ${WORK}/prefix/*.cmake)
cmake_path(SET checkout NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../..)
foreach(config IN LISTS configs)
  file(READ ${config} text)
  string(FIND "${text}" "${checkout}" position)
  if(position GREATER -1)
    message(FATAL_ERROR "${config} refers to the checkout")
  endif()
endforeach()

run(${CMAKE_COMMAND} -S ${CMAKE_CURRENT_LIST_DIR} -B ${WORK}/application -G ${GENERATOR}
  -DCMAKE_PREFIX_PATH=${WORK}/prefix -DCMAKE_CXX_COMPILER=${COMPILER} "-DCMAKE_CXX_FLAGS=${FLAGS}")
run(${CMAKE_COMMAND} --build ${WORK}/application)
run(${MPIEXEC} -n 2 ${WORK}/application/application)
run(${WORK}/prefix/bin/amge solve gallery:elasticity3d --scale 0.03
  --xml ${WORK}/prefix/share/MueLuAMGe/presets/spectral.xml)
