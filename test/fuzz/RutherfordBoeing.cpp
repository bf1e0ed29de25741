#include "io/RutherfordBoeing.hpp"

#include "Fuzz.hpp"
#include "io/Text.hpp"

void parseFuzzInput(const std::string& bytes) {
  MueLuAMGe::parseRutherfordBoeing(MueLuAMGe::decodeText(bytes, "in"), "in");
}
