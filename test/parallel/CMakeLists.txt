amge_add_test(parallel SOURCES CommunicatorTest.cpp RankMergingTest.cpp
  LIBRARIES amge_elements RANKS 1 3)
