#include "options/MethodOptions.hpp"

namespace MueLuAMGe {

std::vector<FactoryDescription> alignedOptions() { return {}; }

}  // namespace MueLuAMGe
