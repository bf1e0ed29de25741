#include "elements/coarsening/partitions/Factors.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {

Factor factorOfLevel(const std::string& option, const std::string& list, int level) {
  const std::string complaint = "option \"" + option + "\" is \"" + list +
                                "\", but must list whole numbers from 2, or 0, as in 64,8; bricks "
                                "such as 4x4x4 may come first";
  std::istringstream entries(list);
  Factor chosen;
  Factor before;
  int number = 0;
  for (std::string entry; std::getline(entries, entry, ','); ++number) {
    Factor factor;
    std::istringstream stream(entry);
    if (entry.find('x') != std::string::npos && (number == 0 || before.brick)) {
      factor.brick = parseExtents(option, entry);
    } else if (!(stream >> factor.elements) || !(stream >> std::ws).eof() || factor.elements < 0 ||
               factor.elements == 1) {
      throw InputError(complaint);
    }
    if (number <= level) chosen = factor;
    before = factor;
  }
  return chosen;
}

int suitableFactor(const LocalElements& elements, const BlockSystem& system, bool finest) {
  constexpr int kCoarseFactor = 8;
  constexpr double kNodesPerCoupling = 3;  // gives 5 x 5 nodes in a plane, and 4 x 4 x 4 in space
  constexpr double kFewestNodes = 24;
  constexpr double kMostNodes = 64;
  constexpr double kMostUnknowns = 400;
  constexpr double kFewestElements = 4;
  if (!finest) return kCoarseFactor;
  double nodes = 0;
  double unknowns = 0;
  double couplings = 0;
  double inCharge = 0;
  for (int node = 0; node < elements.space.owned(); ++node) {
    if (elements.elementsOfNode[node].size() == 0) continue;
    nodes += 1;
    unknowns += elements.space.sizeOf(node);
    couplings += system.scaled.blocks[node].size();
  }
  for (int element = 0; element < elements.size(); ++element)
    inCharge += elements.inCharge(element) ? 1 : 0;
  const std::vector<double> all = elements.space.comm().sum({nodes, unknowns, couplings, inCharge});
  if (all[0] == 0) return kCoarseFactor;
  const double wanted =
      std::min(std::clamp(kNodesPerCoupling * all[2] / all[0], kFewestNodes, kMostNodes),
               kMostUnknowns * all[0] / all[1]);
  return static_cast<int>(std::lround(std::max(kFewestElements, wanted * all[3] / all[0])));
}

}  // namespace MueLuAMGe
