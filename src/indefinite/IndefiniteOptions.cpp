#include "options/MethodOptions.hpp"

namespace MueLuAMGe {

std::vector<FactoryDescription> indefiniteOptions() { return {}; }

}  // namespace MueLuAMGe
