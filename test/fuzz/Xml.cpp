#include "Fuzz.hpp"
#include "io/XmlText.hpp"

void parseFuzzInput(const std::string& bytes) { MueLuAMGe::decodeXml(bytes, "in"); }
