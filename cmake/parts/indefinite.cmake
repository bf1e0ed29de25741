target_sources(amge_cycle PRIVATE src/indefinite/IndefiniteOptions.cpp)
target_sources(MueLuAMGe PRIVATE src/indefinite/IndefiniteFactories.cpp)
