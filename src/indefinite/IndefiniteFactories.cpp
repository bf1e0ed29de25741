#include "factories/FactoryMakers.hpp"

namespace MueLuAMGe {

std::vector<FactoryMaker> indefiniteFactories() { return {}; }

}  // namespace MueLuAMGe
