#include "factories/FactoryMakers.hpp"

namespace MueLuAMGe {

std::vector<FactoryMaker> alignedFactories() { return {}; }

}  // namespace MueLuAMGe
