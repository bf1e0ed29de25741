#pragma once

// Each factory is defined in the file of its name. Its purpose and options are in src/options.

#include "factories/MueLuTypes.hpp"

namespace MueLuAMGe {

RCP<MueLu::Factory> newElementAgglomerationFactory();
RCP<MueLu::Factory> newSpectralAggregationFactory();
RCP<MueLu::Factory> newPartitionOfUnityPFactory();
RCP<MueLu::Factory> newEnergyMinimizationPFactory();
RCP<MueLu::Factory> newWindowPFactory();
RCP<MueLu::Factory> newBlockSaPFactory();
RCP<MueLu::Factory> newFuzzyElementFactory();
RCP<MueLu::Factory> newBlockRAPFactory(std::vector<AnyFactory> transferFactories);
RCP<MueLu::Factory> newBlockSmootherFactory();
RCP<MueLu::Factory> newDenseSolverFactory();

/// No list names this one. It takes "A" from `sourceOfA`, or from the manager if that is null.
RCP<MueLu::Factory> newBlockFormFactory(const AnyFactory& sourceOfA);

}  // namespace MueLuAMGe
