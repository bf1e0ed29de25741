#include "io/text/Dialect.hpp"

#include <algorithm>
#include <array>

#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::string_view kAnySeparator = ",;| \t\"";
constexpr std::size_t kNowhere = std::string_view::npos;

bool isDigitAt(std::string_view text, std::size_t i) {
  return i < text.size() && text[i] >= '0' && text[i] <= '9';
}

/// Turns the typographic minus into ASCII's, and all blanks and apostrophes into a plain blank.
std::string inAscii(std::string_view cell) {
  constexpr std::array<std::pair<std::string_view, char>, 7> kSpellings{{{"\u2212", '-'},
                                                                         {"\u00A0", ' '},
                                                                         {"\u202F", ' '},
                                                                         {"\u2009", ' '},
                                                                         {"\u2019", ' '},
                                                                         {"\xA0", ' '},
                                                                         {"'", ' '}}};
  std::string plain(cell);
  const auto isPlain = [](char c) { return c != '\'' && static_cast<unsigned char>(c) < 0x80; };
  if (std::all_of(cell.begin(), cell.end(), isPlain)) return plain;
  plain.clear();
  while (!cell.empty()) {
    const auto* found = std::find_if(kSpellings.begin(), kSpellings.end(),
                                     [&](const auto& one) { return startsWith(cell, one.first); });
    plain += found == kSpellings.end() ? cell[0] : found->second;
    cell.remove_prefix(found == kSpellings.end() ? 1 : found->first.size());
  }
  return std::string(trimmed(plain));
}

/// Whether it is a whole number such as -12,345,678, with `mark` between its groups of digits.
bool isGrouped(std::string_view text, char mark) {
  if (startsWith(text, "-") || startsWith(text, "+")) text.remove_prefix(1);
  const std::size_t first = text.find(mark);
  if (first < 1 || first > 3 || text[0] == '0' || (text.size() - first) % 4 != 0) return false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((text.size() - i) % 4 == 0 ? text[i] != mark : !isDigitAt(text, i)) return false;
  }
  return true;
}

/// It starts with a letter, so that it is no number with a unit, a currency or brackets either.
bool isWord(std::string_view cell) {
  const std::string start = lowerCase(cell.substr(0, 4));
  const bool isLetter = (start[0] >= 'a' && start[0] <= 'z') || start[0] == '\xC3';
  return isLetter && start != "nan" && start != "inf";
}

/// How programs spell a value that they lack.
bool isGap(std::string_view cell) {
  const std::string lower = lowerCase(cell);
  return lower.empty() || lower == "na" || lower == "n/a" || lower == "null" || lower == "none";
}

template <class Holds>
bool anyRow(Scanner rows, const Holds& holds) {
  for (auto row = nextRow(rows); !row.empty(); row = nextRow(rows)) {
    if (holds(trimmed(row))) return true;
  }
  return false;
}

/// Whether a row has the mark outside its quotes. A loose one lacks a digit on one side, and so is
/// in no number.
bool hasMark(const Scanner& rows, char mark, bool isLoose = false) {
  return rows.rest().find(mark) != kNowhere && anyRow(rows, [&](std::string_view row) {
           bool isQuoted = false;
           for (std::size_t i = 0; i < row.size(); ++i) {
             isQuoted = isQuoted != (row[i] == '"');
             if (row[i] != mark || isQuoted) continue;
             if (!isLoose || !isDigitAt(row, i - 1) || !isDigitAt(row, i + 1)) return true;
           }
           return false;
         });
}

/// Whether the row makes no sense as cells between such marks.
bool showsOneNumber(std::string_view row, char mark) {
  if (row.find(mark) == kNowhere || startsWith(row, "-0,")) return true;
  for (std::size_t i = row.find(mark); i != kNowhere; i = row.find(mark, i + 1)) {
    if (isDigitAt(row, i + 2) && row[i + 1] == '0') return true;
  }
  return mark == ',' && row.find_first_of("eE") != kNowhere;
}

/// Every row is one number with commas or blanks in it, but may be cells between those as well.
/// Returns the mark for several columns, and a line end for one.
char judgeMarksInNumbers(Scanner rows, char mark, std::string_view header, Notes& notes) {
  if (anyRow(rows, [&](std::string_view row) { return showsOneNumber(row, mark); })) return '\n';
  const std::string_view first = trimmed(nextRow(rows));
  std::vector<std::string_view> names;
  splitCells(header, mark, names);
  if (!header.empty() && names.size() == 1) {
    notes.push_back(rows.name() + " has a header of one column, so " + quote(first) +
                    " is read as one number");
    return '\n';
  }
  const auto stem = [](std::string_view name) { return name.substr(0, name.size() - 1); };
  // Blanks also lie within a heading: "node load" and "fx fy" are two, but "heat load" is one.
  if (names.size() == static_cast<std::size_t>(std::count(first.begin(), first.end(), mark)) + 1 &&
      (mark == ',' || namesLabels(names[0]) || stem(names[0]) == stem(names[1]))) {
    return mark;
  }
  rows.fail("the table is ambiguous: " + quote(first) + " may be one number, or several columns; " +
            (mark == ',' ? "add a header that names each column, or write decimal points"
                         : "remove the blanks, or put tabs or semicolons in their place"));
}

char findSeparator(const Scanner& rows, std::string_view header, Notes& notes) {
  if (hasMark(rows, ';')) return ';';
  if (hasMark(rows, '|')) return '|';
  if (hasMark(rows, ',', /*isLoose=*/true)) return ',';
  std::vector<std::string_view> cells;
  // Between tabs, blanks may also pad the cells, or mark their thousands.
  const auto hasBlankBetweenNumbers = [&](std::string_view row) {
    splitCells(row, '\t', cells);
    return std::any_of(cells.begin(), cells.end(), [](std::string_view cell) {
      return cell.find(' ') != kNowhere && !isNumber(cell);
    });
  };
  if (hasMark(rows, '\t')) return anyRow(rows, hasBlankBetweenNumbers) ? ' ' : '\t';
  const char mark = hasMark(rows, ' ') ? ' ' : ',';
  if (!hasMark(rows, mark)) return ' ';
  const auto isOneColumn = [&](char decimalMark) {
    return !anyRow(rows, [&](std::string_view row) { return !parseCell(row, decimalMark); });
  };
  return isOneColumn(',') || isOneColumn('.') ? judgeMarksInNumbers(rows, mark, header, notes)
                                              : mark;
}

/// The first cell that only one mark can explain decides; 1,234 alone cannot.
char findDecimalMark(const Scanner& rows, char separator) {
  Scanner scanner = rows;
  std::optional<Scanner> doubtful;
  std::string_view example;
  std::vector<std::string_view> cells;
  for (auto row = nextRow(scanner); !row.empty(); row = nextRow(scanner)) {
    splitCells(row, separator, cells);
    for (const std::string_view cell : cells) {
      const std::optional<double> withPoint = parseCell(cell, '.');
      const std::optional<double> withComma = parseCell(cell, ',');
      if (withPoint.has_value() != withComma.has_value()) return withPoint ? '.' : ',';
      if (withPoint == withComma || example.find(',') != kNowhere) continue;
      doubtful = scanner;
      example = cell;
    }
  }
  if (doubtful && (separator == ';' || example.find(',') != kNowhere)) {
    doubtful->fail(quote(example) +
                   " is ambiguous: its mark may be decimal or stand at the thousands, and no other "
                   "number tells; write no marks at the thousands, or another number of decimals");
  }
  return '.';
}

}  // namespace

std::string_view nextRow(Scanner& scanner) {
  for (;;) {
    const std::string_view line = scanner.nextLine();
    if (line.empty()) return line;
    const std::size_t first = line.find_first_not_of(kAnySeparator);
    if (first == kNowhere) continue;
    const std::string_view word =
        line.substr(first, line.find_first_of(kAnySeparator, first) - first);
    const bool isSpreadsheetError = word == "#N/A" || word.back() == '!' || word.back() == '?';
    if (word[0] != '%' && (word[0] != '#' || isSpreadsheetError)) return line;
  }
}

void splitCells(std::string_view line, char separator, std::vector<std::string_view>& cells) {
  if (separator == ' ') {
    splitWords(line, " \t", cells);
  } else {
    splitFields(line, separator, cells);
  }
  for (std::string_view& cell : cells) cell = trimmed(unquoted(cell));
}

bool isRowOfNumbers(std::string_view line) {
  std::vector<std::string_view> words;
  const std::string plain = inAscii(line);
  splitWords(plain, kAnySeparator, words);
  return !words.empty() && std::all_of(words.begin(), words.end(), [](std::string_view word) {
    if (parseReal(word) || isGrouped(word, '.') || word[0] == '#') return true;
    const std::string lower = lowerCase(word);
    return lower == "nan" || lower == "inf" || lower == "-inf";
  });
}

std::optional<double> parseCell(std::string_view cell, char decimalMark) {
  if (decimalMark == '.') {
    if (const std::optional<double> value = parseReal(cell)) return value;
  }
  std::string text = inAscii(cell);
  const char otherMark = decimalMark == '.' ? ',' : '.';
  for (const char mark : {otherMark, ' '}) {
    if (!isGrouped(std::string_view(text).substr(0, text.find(decimalMark)), mark)) continue;
    const auto end = text.begin() + std::min(text.find(decimalMark), text.size());
    text.erase(std::remove(text.begin(), end, mark), end);
  }
  if (text.find(otherMark) != kNowhere) return std::nullopt;
  std::replace(text.begin(), text.end(), ',', '.');
  return parseReal(text);
}

bool namesLabels(std::string_view heading) {
  std::vector<std::string_view> words;
  const std::string lower = lowerCase(heading);
  splitWords(lower, " _.#", words);
  const std::vector<std::string_view> known{"id",  "index", "idx",    "i",     "no",
                                            "nr",  "node",  "nodeid", "label", "number",
                                            "dof", "row",   "unknown"};
  return std::all_of(words.begin(), words.end(), [&](std::string_view word) {
    return std::count(known.begin(), known.end(), word) > 0;
  });
}

std::optional<std::string> withoutTextColumns(std::string_view text) {
  const std::size_t end = trimmed(text).data() + trimmed(text).size() - text.data();
  const std::string_view last =
      text.substr(0, end).substr(text.substr(0, end).find_last_of("\r\n") + 1);
  const std::string_view separators = ";\t|,";
  const auto* separator = std::find_if(separators.begin(), separators.end(),
                                       [&](char c) { return last.find(c) != kNowhere; });
  if (separator == separators.end()) return std::nullopt;
  std::vector<std::string_view> cells;
  std::vector<bool> hasNumber;
  std::vector<bool> hasContent;
  Scanner scanner(text, "");
  for (auto row = nextRow(scanner); !row.empty(); row = nextRow(scanner)) {
    splitCells(row, *separator, cells);
    if (std::none_of(cells.begin(), cells.end(), isNumber)) continue;
    hasNumber.resize(std::max(hasNumber.size(), cells.size()));
    hasContent.resize(hasNumber.size());
    for (std::size_t c = 0; c < cells.size(); ++c) {
      hasNumber[c] = hasNumber[c] || !(isGap(cells[c]) || isWord(cells[c]));
      hasContent[c] = hasContent[c] || !isGap(cells[c]);
    }
  }
  if (hasContent == hasNumber) return std::nullopt;
  std::string kept;
  for (scanner = Scanner(text, ""); !scanner.rest().empty(); kept += '\n') {
    splitFields(scanner.restOfLine(), *separator, cells);
    const bool isComment = startsWith(cells[0], "#") || startsWith(cells[0], "%");
    for (std::size_t c = 0; !isComment && c < cells.size(); ++c) {
      if (c >= hasNumber.size() || hasNumber[c] || !hasContent[c]) kept += cells[c];
      if (c + 1 < cells.size()) kept += *separator;
    }
  }
  return kept;
}

Dialect findDialect(const Scanner& rows, std::string_view header, Notes& notes) {
  const char separator = findSeparator(rows, header, notes);
  return {separator, findDecimalMark(rows, separator)};
}

}  // namespace MueLuAMGe
