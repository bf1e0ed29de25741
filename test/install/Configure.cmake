# cmake -DTRILINOS=... -DWORK=... -DGENERATOR=... -DCOMPILER=... -P Configure.cmake
# Configures the library without a preset, for a Trilinos that has a compiler and flags of its own.
file(REMOVE_RECURSE ${WORK})
file(WRITE ${WORK}/wrapper "#!/bin/sh\nexec '${COMPILER}' \"$@\"\n")
file(CHMOD ${WORK}/wrapper PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
file(WRITE ${WORK}/trilinos/lib/cmake/Trilinos/TrilinosConfig.cmake "
include(\"${TRILINOS}/TrilinosConfig.cmake\")
set(Trilinos_CXX_COMPILER \"${WORK}/wrapper\")
set(Trilinos_CXX_COMPILER_FLAGS \"-O2 -Wshadow -fopenmp -Xcudafe -Wone -Xcudafe --two -DNEEDED\")
")

unset(ENV{CXX})
unset(ENV{CXXFLAGS})
execute_process(COMMAND ${CMAKE_COMMAND} -S ${CMAKE_CURRENT_LIST_DIR}/../.. -B ${WORK}/build
  -G ${GENERATOR} -DTrilinos_ROOT=${WORK}/trilinos -DMueLuAMGe_BUILD_PROGRAM=OFF
  -DMueLuAMGe_USE_MUMPS=OFF -DCMAKE_EXPORT_COMPILE_COMMANDS=ON COMMAND_ERROR_IS_FATAL ANY)

file(READ ${WORK}/build/compile_commands.json commands)
foreach(wanted ${WORK}/wrapper "-fopenmp -Xcudafe -Wone -Xcudafe --two -DNEEDED" KluFactorization)
  string(FIND "${commands}" "${wanted}" position)
  if(position EQUAL -1)
    message(SEND_ERROR "The build lacks ${wanted}")
  endif()
endforeach()
if(commands MATCHES "-march=native|-Wshadow|MumpsFactorization|KluRepair")
  message(SEND_ERROR "The build has ${CMAKE_MATCH_0}")
endif()
