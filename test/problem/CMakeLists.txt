amge_add_test(assembly SOURCES AssemblyTest.cpp KluRepairTest.cpp
  LIBRARIES amge_assembly amge_direct amge_gallery RANKS 1 2 4)
