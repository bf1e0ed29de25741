add_executable(chartier2003 chartier2003.cpp)
amge_set_warnings(chartier2003)
target_compile_options(chartier2003 PRIVATE -O0) # the time goes to the libraries
target_link_libraries(chartier2003 PRIVATE amge_cli)
