amge_add_test(partition SOURCES PartitionTest.cpp ModeCountsTest.cpp LIBRARIES amge_elements)
amge_add_test(rho_amge SOURCES RhoAmgeTest.cpp LIBRARIES amge_cli RANKS 1 4)
