target_sources(amge_cycle PRIVATE src/aligned/AlignedOptions.cpp)
target_sources(MueLuAMGe PRIVATE src/aligned/AlignedFactories.cpp)
