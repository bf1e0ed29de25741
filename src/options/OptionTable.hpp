#pragma once

// The parts of the option table: one function for each factory, and the options that several share.

#include "options/Options.hpp"

namespace MueLuAMGe {

/// The first choice is the default.
Option choice(const std::string& name, const std::vector<std::string>& choices,
              const std::string& meaning);

Option equationsOption();
Option dominanceOption();
Option precisionOption();

FactoryDescription describeNodeBlocks();
FactoryDescription describeAgglomeration();
FactoryDescription describeSpectral();
FactoryDescription describePartitionOfUnity();
FactoryDescription describeEnergyMinimization();
FactoryDescription describeWindows();
FactoryDescription describeSmoothing();

}  // namespace MueLuAMGe
