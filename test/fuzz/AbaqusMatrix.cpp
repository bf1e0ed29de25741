#include "io/matrices/AbaqusMatrix.hpp"

#include "Fuzz.hpp"

void parseFuzzInput(const std::string& bytes) {
  MueLuAMGe::Notes notes;
  if (MueLuAMGe::looksLikeAbaqusMatrix(bytes)) MueLuAMGe::parseAbaqusMatrix(bytes, "in", notes);
}
