amge_add_test(coarsening SOURCES coarsening/AggregationTest.cpp coarsening/PartitionTest.cpp
  LIBRARIES amge_elements)
amge_add_test(spaces SOURCES spaces/IndefinitePartsTest.cpp spaces/ModeCountsTest.cpp
  LIBRARIES amge_assembly amge_gallery)
amge_add_test(positions SOURCES level/PositionsTest.cpp LIBRARIES amge_elements RANKS 1 3)
