target_sources(amge_cycle PRIVATE src/energy/EnergyOptions.cpp)
target_sources(MueLuAMGe PRIVATE src/energy/EnergyFactories.cpp)
