#include "Fuzz.hpp"
#include "io/text/XmlText.hpp"

void parseFuzzInput(const std::string& bytes) { MueLuAMGe::decodeXml(bytes, "in"); }
