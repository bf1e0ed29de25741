#include "io/text/Spreadsheet.hpp"

#include <cstdlib>

#include "Fuzz.hpp"

void parseFuzzInput(const std::string& bytes) {
  MueLuAMGe::Notes notes;
  const auto table = MueLuAMGe::parseSpreadsheet(bytes, "in", 1 + bytes.size() % 5, notes);
  if (table.values.empty() || table.values.size() != table.rows * table.columns) std::abort();
}
