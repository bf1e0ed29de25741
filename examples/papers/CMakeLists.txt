foreach(paper chartier2003 chen2015 kolev2006 vassilevski2010)
  add_executable(${paper} ${paper}.cpp)
  amge_set_warnings(${paper})
  target_compile_options(${paper} PRIVATE -O0) # the time goes to the libraries
  target_link_libraries(${paper} PRIVATE amge_cli)
endforeach()
target_sources(kolev2006 PRIVATE Tetrahedra.cpp)
