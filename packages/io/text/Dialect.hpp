#pragma once

// How a table in text separates its cells and writes its numbers.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/Notes.hpp"
#include "io/text/Scanner.hpp"

namespace MueLuAMGe {

struct Dialect {
  char separator = ' ';  ///< a blank stands for any run of blanks and tabs
  char decimalMark = '.';
};

/// The next line that has a cell and is no comment; empty at the end.
std::string_view nextRow(Scanner& scanner);

/// The cells of a line, without their blanks and quotes.
void splitCells(std::string_view line, char separator, std::vector<std::string_view>& cells);

/// Whether every word of the line is a number in some dialect, or NaN or a spreadsheet's error,
/// which no header has.
bool isRowOfNumbers(std::string_view line);

/// Allows marks between groups of three digits.
std::optional<double> parseCell(std::string_view cell, char decimalMark);
inline bool isNumber(std::string_view cell) { return parseCell(cell, '.') || parseCell(cell, ','); }

/// Whether a heading is empty, or such as "node" or "id".
bool namesLabels(std::string_view heading);

/// The same lines with the cells emptied of each column that holds words but never a number.
/// Nothing if there is no such column.
std::optional<std::string> withoutTextColumns(std::string_view text);

/// Judges by all the rows that follow, and by the header above them, which may be empty. Throws
/// InputError where two dialects would give different numbers.
Dialect findDialect(const Scanner& rows, std::string_view header, Notes& notes);

}  // namespace MueLuAMGe
