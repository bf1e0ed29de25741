#include "factories/FactoryMakers.hpp"

namespace MueLuAMGe {

std::vector<FactoryMaker> energyFactories() { return {}; }

}  // namespace MueLuAMGe
