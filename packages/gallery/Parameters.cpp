#include "gallery/Parameters.hpp"

#include <cmath>
#include <sstream>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe::Gallery {

Parameters::Parameters(const std::string& text) : name_(text.substr(0, text.find(':'))) {
  for (std::size_t start = name_.size() + 1; start < text.size();) {
    const std::string pair = text.substr(start, text.find_first_of(",:", start) - start);
    const std::size_t sign = pair.find('=');
    if (sign == std::string::npos ||
        !given_.emplace(pair.substr(0, sign), pair.substr(sign + 1)).second) {
      throw InputError("cannot read the parameter \"" + pair +
                       "\"; give each parameter once, as in gallery:helmholtz:kh=0.5,cells=16");
    }
    start += pair.size() + 1;
  }
}

double Parameters::number(const std::string& key, double fallback, double least, double most) {
  known_ += (known_.empty() ? "" : ", ") + key;
  const auto given = given_.extract(key);
  if (given.empty()) return fallback;
  std::istringstream stream(given.mapped());
  stream.imbue(std::locale::classic());
  double value = 0;
  if (stream >> value && stream.eof() && value >= least && value <= most) return value;
  std::ostringstream complaint;
  complaint << "the parameter " << key << " is \"" << given.mapped()
            << "\", but must be a number from " << least << " to " << most;
  throw InputError(complaint.str());
}

int Parameters::count(const std::string& key, int fallback, int least, int most) {
  const double value = number(key, fallback, least, most);
  if (value != std::floor(value))
    throw InputError("the parameter " + key + " must be a whole number");
  return static_cast<int>(value);
}

void Parameters::requireAllKnown() const {
  if (given_.empty()) return;
  throw InputError("gallery:" + name_ + " has no parameter \"" + given_.begin()->first + "\"; " +
                   (known_.empty() ? "it takes none" : "it takes " + known_));
}

}  // namespace MueLuAMGe::Gallery
