# An application's project. It finds an installed MueLuAMGe or, given MueLuAMGe_REPOSITORY, fetches one.
cmake_minimum_required(VERSION 3.21)
project(Application CXX)
set(CMAKE_CXX_EXTENSIONS OFF) # as Kokkos wants

if(MueLuAMGe_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(MueLuAMGe GIT_REPOSITORY ${MueLuAMGe_REPOSITORY} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(MueLuAMGe)
else()
  find_package(MueLuAMGe 0.1 REQUIRED)
endif()

add_executable(application main.cpp)
target_link_libraries(application PRIVATE MueLuAMGe::MueLuAMGe)

# For this project's own checks.
include(../../cmake/TestEnvironment.cmake)
enable_testing()
add_test(NAME application COMMAND ${MPIEXEC_EXECUTABLE} -n 2 $<TARGET_FILE:application>)
set_tests_properties(application PROPERTIES ENVIRONMENT "${AMGE_TEST_ENVIRONMENT}" TIMEOUT 600)
