#include "io/matrices/MatrixMarket.hpp"

#include "Fuzz.hpp"
#include "io/text/Text.hpp"

void parseFuzzInput(const std::string& bytes) {
  const std::string text = MueLuAMGe::decodeText(bytes, "in");
  if (bytes.size() % 2 == 0) {
    MueLuAMGe::parseMatrixMarket(text, "in");
  } else {
    MueLuAMGe::parseMatrixMarketTable(text, "in", 100);
  }
}
