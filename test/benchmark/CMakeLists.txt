if(TARGET amge_cli)
  add_subdirectory(peers)
endif()
