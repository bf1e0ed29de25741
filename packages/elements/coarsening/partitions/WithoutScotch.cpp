// Takes the place of Zoltan2Parts.cpp where Trilinos has no Scotch.

#include "MueLuAMGe/Error.hpp"
#include "elements/coarsening/partitions/Zoltan2Parts.hpp"

namespace MueLuAMGe {

std::vector<int> zoltan2Parts(const Graph& /*graph*/, const std::vector<double>& /*weights*/,
                              int /*parts*/) {
  throw InputError(
      "partitioning the graph of elements needs a Trilinos with Scotch; set \"agglomeration: "
      "method\" to nodes or face-weights, or build Trilinos with TPL_ENABLE_Scotch=ON");
}

}  // namespace MueLuAMGe
