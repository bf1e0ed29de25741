#include "io/text/Spreadsheet.hpp"

#include <algorithm>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "io/Limits.hpp"
#include "io/text/Dialect.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

/// numpy.savetxt writes its header as a comment.
std::string_view lastComment(Scanner scanner) {
  std::string_view comment;
  for (auto line = scanner.nextLine(); startsWith(line, "#"); line = scanner.nextLine()) {
    comment = trimmed(line.substr(1));
  }
  return comment;
}

/// Leaves the scanner before the first row of numbers, and returns the rows above that, of which
/// the first may be empty.
std::vector<std::string_view> skipTitles(Scanner& scanner) {
  std::vector<std::string_view> titles{lastComment(scanner)};
  for (Scanner ahead = scanner;; scanner = ahead) {
    const std::string_view row = nextRow(ahead);
    if (row.empty()) {
      throw InputError(scanner.name() + ": no row holds only numbers (the last is " +
                       quote(titles.back()) + "); remove words, units and currency signs");
    }
    if (startsWith(lowerCase(trimmed(row)), "*cload")) {
      ahead.fail("this is a load by node and dof; give its values alone, a row for each unknown");
    }
    // pandas names columns 0, 1, ... unless it is told otherwise, and its index not at all.
    Scanner next = ahead;
    const bool isOfPandas =
        (row == ",0" || startsWith(row, ",0,1")) && startsWith(nextRow(next), "0,");
    if (!isOfPandas && isRowOfNumbers(row)) return titles;
    if (!startsWith(lowerCase(row), "sep=")) titles.push_back(row);
  }
}

/// Columns that are empty in the first row must be so in all. Returns which ones are filled.
std::vector<std::size_t> readRows(Scanner& scanner, Dialect dialect, DenseTable& table) {
  std::vector<std::string_view> cells;
  std::vector<std::size_t> first;
  std::vector<std::size_t> filled;
  for (auto row = nextRow(scanner); !row.empty(); row = nextRow(scanner), ++table.rows) {
    splitCells(row, dialect.separator, cells);
    filled.clear();
    for (std::size_t c = 0; c < cells.size(); ++c) {
      if (cells[c].empty()) continue;
      const std::optional<double> value = parseCell(cells[c], dialect.decimalMark);
      if (!value && isNumber(cells[c])) {
        scanner.fail(quote(cells[c]) +
                     " has another decimal mark than the numbers before it; "
                     "write all with a point or all with a comma");
      }
      if (!value) scanner.fail(whyNoNumber(cells[c]));
      filled.push_back(c);
      table.values.push_back(*value);
    }
    if (table.rows == 0) {
      first = filled;
      const auto rows = static_cast<double>(countLines(scanner.rest()) + 1);
      const double most = std::min(rows * static_cast<double>(first.size()),
                                   static_cast<double>(scanner.rest().size() + row.size()));
      requireMemory(most * sizeof(double), scanner.name());
      table.values.reserve(static_cast<std::size_t>(most));
    }
    if (filled == first) continue;
    scanner.fail("this row fills other columns than the first, which has " +
                 std::to_string(first.size()) +
                 " numbers; write 0 in empty cells, and use one separator throughout");
  }
  table.columns = first.size();
  if (first.empty()) scanner.fail("the rows are empty; give a number in each");
  return first;
}

/// Whether values that lie `stride` apart count up by one, from 0 or from 1.
bool countsUp(const std::vector<double>& values, std::size_t count, std::size_t stride) {
  for (std::size_t i = 0; i < count; ++i) {
    if (values[i * stride] != values[0] + static_cast<double>(i)) return false;
  }
  return values[0] == 0 || values[0] == 1;
}

/// Whether a column numbers the rows, and so would pass for a load or an axis. `hasOthers` says
/// that the file has or names further columns, with or without numbers.
bool holdsLabels(const DenseTable& table, std::size_t column,
                 const std::vector<std::string_view>& headings, bool hasOthers,
                 const std::string& name, Notes& notes) {
  const bool counts = column == 0 && hasOthers && table.rows > 3 &&
                      countsUp(table.values, table.rows, table.columns);
  if (headings.empty() && counts) {
    throw InputError(name +
                     ": the first column is ambiguous: it counts up, so it may number the rows or "
                     "be data; remove it, or add a header that calls it node, or anything else");
  }
  if (headings.empty() || (column > 0 && headings[column].empty())) return false;
  bool areLabels = namesLabels(headings[column]);
  bool rises = true;
  for (std::size_t i = column; areLabels && i < table.values.size(); i += table.columns) {
    areLabels = table.values[i] == std::floor(table.values[i]);
    rises = rises && (i == column || table.values[i] > table.values[i - table.columns]);
  }
  if (table.columns == 1) return counts || (areLabels && rises);
  if (areLabels && !rises) {
    throw InputError(name + ": the labels in the column " + quote(headings[column]) +
                     " do not rise; sort the rows, or rename the column if it is data");
  }
  if (counts && !areLabels) {
    notes.push_back("the first column of " + name + " counts up, but is read as data");
  }
  return areLabels;
}

void dropRowLabels(DenseTable& table, const std::vector<std::string_view>& headings, bool hasOthers,
                   const std::string& name, Notes& notes) {
  std::vector<bool> isData(table.columns);
  for (std::size_t c = 0; c < table.columns; ++c) {
    isData[c] = !holdsLabels(table, c, headings, hasOthers, name, notes);
    if (isData[c]) continue;
    notes.push_back("column " + std::to_string(c + 1) + " of " + name +
                    " labels the rows, and is left out");
  }
  std::size_t kept = 0;
  for (std::size_t i = 0; i < table.values.size(); ++i) {
    if (isData[i % table.columns]) table.values[kept++] = table.values[i];
  }
  if (kept == 0) {
    throw InputError(name +
                     ": the only column of numbers seems to label the rows; fill in the values, or "
                     "give the column one heading, such as load, if it is data");
  }
  table.values.resize(kept);
  table.columns = kept / table.rows;
}

/// The names of the filled columns, from the first title that has some; rows of units come later.
/// A title that starts with the labels' heading outranks those before it.
std::vector<std::string_view> findHeadings(const std::vector<std::string_view>& titles,
                                           char separator,
                                           const std::vector<std::size_t>& columns) {
  std::vector<std::string_view> cells;
  std::vector<std::string_view> headings;
  bool isSettled = false;
  for (const std::string_view title : titles) {
    splitCells(title, separator, cells);
    if (cells.size() <= columns.back() || cells[columns.back()].empty()) continue;
    if (isSettled && (cells[columns[0]].empty() || !namesLabels(cells[columns[0]]))) continue;
    headings.clear();
    for (const std::size_t column : columns) headings.push_back(cells[column]);
    isSettled = separator != ' ' || cells.size() == columns.size();  // or else it may be a sentence
  }
  return headings;
}

bool namesRemarks(std::string_view heading) {
  const std::vector<std::string_view> starts{"comment", "descr", "name",   "note",
                                             "remark",  "unit",  "unnamed"};
  return std::any_of(starts.begin(), starts.end(),
                     [&](std::string_view start) { return startsWith(lowerCase(heading), start); });
}

/// Values under a heading must not be missing, nor be split by the separator. `rows` is before
/// them.
void requireColumnsOfHeader(std::string_view header, Scanner rows, char separator,
                            const std::vector<std::size_t>& columns) {
  std::vector<std::string_view> names;
  std::vector<std::string_view> cells;
  splitCells(header, separator, names);
  splitCells(nextRow(rows), separator, cells);
  for (std::size_t c = 0; separator != ' ' && c < names.size(); ++c) {
    if (std::binary_search(columns.begin(), columns.end(), c)) continue;
    if (namesLabels(names[c]) || namesRemarks(names[c])) continue;
    rows.fail("the column " + quote(names[c]) + " is empty; fill it in, or remove its heading");
  }
  for (std::size_t c = 1; names.size() > 1 && names.size() <= columns.back() && c < cells.size();
       ++c) {
    const std::string joined = std::string(cells[c - 1]) + separator + std::string(cells[c]);
    if (cells[c - 1].empty() || cells[c].empty() || !isNumber(joined)) continue;
    rows.fail("the table is ambiguous: it has more columns than headings, and " + quote(joined) +
              " may be one number; name each column, or write plain numbers with decimal points");
  }
}

void noteOddOrder(const std::vector<std::string_view>& headings, const std::string& name,
                  Notes& notes) {
  for (std::size_t c = 1; c < headings.size(); ++c) {
    if (lowerCase(headings[c]) != "x" || namesLabels(headings[c - 1])) continue;
    notes.push_back("the columns of " + name +
                    " are read in their order; put x first, then y and z");
    return;
  }
}

}  // namespace

DenseTable parseSpreadsheet(std::string_view text, const std::string& name, std::size_t unknowns,
                            Notes& notes) {
  const std::optional<std::string> numbers = withoutTextColumns(text);
  if (numbers) notes.push_back("columns of text in " + name + " are left out");
  Scanner scanner(numbers ? *numbers : text, name);
  const std::vector<std::string_view> titles = skipTitles(scanner);
  const std::string_view header = titles.back();
  const Scanner atHeader = scanner;
  const Dialect dialect = findDialect(scanner, header, notes);
  DenseTable table;
  const std::vector<std::size_t> columns = readRows(scanner, dialect, table);
  requireColumnsOfHeader(header, atHeader, dialect.separator, columns);

  if (table.rows == 1 && table.columns == unknowns && unknowns > 3) {
    std::swap(table.rows, table.columns);
  }
  if (table.columns > kMaxTableColumns) {
    scanner.fail("at most " + std::to_string(kMaxTableColumns) + " columns are read; transpose it");
  }
  if (header.empty() && table.rows == unknowns + 1 && countsUp(table.values, table.columns, 1) &&
      table.values[0] == 0) {
    table.values.erase(table.values.begin(), table.values.begin() + table.columns);
    --table.rows;
    notes.push_back(name + " has one row too many; the first is taken to number the columns");
  }
  if (titles.size() > 1 && unknowns % table.rows != 0 && unknowns % (table.rows + 1) == 0) {
    atHeader.fail("one row is missing; if " + quote(header) +
                  " is no header, write it in plain numbers, and else fill the empty row");
  }
  const std::vector<std::string_view> headings = findHeadings(titles, dialect.separator, columns);
  noteOddOrder(headings, name, notes);
  const bool hasOthers =
      table.columns > 1 || numbers || header.find_first_of(",;|\t") != header.npos;
  dropRowLabels(table, headings, hasOthers, name, notes);
  return table;
}

}  // namespace MueLuAMGe
