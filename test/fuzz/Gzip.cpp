#include "Fuzz.hpp"
#include "io/FileBytes.hpp"

void parseFuzzInput(const std::string& bytes) {
  MueLuAMGe::gunzip(bytes, "in", bytes.size() % 2 == 0 ? std::string::npos : bytes.size());
}
