#include "elements/coarsening/partitions/Factors.hpp"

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

}  // namespace MueLuAMGe
