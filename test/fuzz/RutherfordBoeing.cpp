#include "io/matrices/RutherfordBoeing.hpp"

#include "Fuzz.hpp"
#include "io/text/Text.hpp"

void parseFuzzInput(const std::string& bytes) {
  MueLuAMGe::parseRutherfordBoeing(MueLuAMGe::decodeText(bytes, "in"), "in");
}
