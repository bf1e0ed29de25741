#include "options/MethodOptions.hpp"

namespace MueLuAMGe {

std::vector<FactoryDescription> energyOptions() { return {}; }

}  // namespace MueLuAMGe
