#include "io/matrices/RutherfordBoeing.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "MueLuAMGe/Error.hpp"
#include "io/DenseTable.hpp"
#include "io/Limits.hpp"
#include "io/matrices/Triangle.hpp"
#include "io/text/FortranRecords.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

struct BoeingHeader {
  char symmetry = 'u';  ///< s or h symmetric, z skew-symmetric, u or r neither
  bool isElemental = false;
  std::int64_t rows = 0;
  std::int64_t columns = 0;  ///< or elements
  std::int64_t indices = 0;
  std::int64_t elementValues = 0;  ///< 0 if it is not given
  /// In all, and of pointers, indices, values and right-hand sides; 0 where none is given.
  std::array<std::int64_t, 5> lines{};
  std::vector<FortranFormat> formats;  ///< of pointers, indices, values and right-hand sides
  bool rhsIsFull = true;
  std::int64_t rhsColumns = 0;
  std::int64_t rhsIndices = 0;

  bool holdsTriangle() const { return symmetry != 'u' && symmetry != 'r'; }
};

/// Lists of indices, one per column or element.
struct IndexLists {
  std::vector<std::int64_t> offsets;
  std::vector<std::int64_t> indices;
};

bool isTypeLine(std::string_view line) {
  Scanner words(line, "");
  const std::string type = lowerCase(words.word().substr(0, 4));
  const auto among = [](char letter, std::string_view set) { return set.find(letter) != set.npos; };
  return type.size() == 3 && among(type[0], "rcipq") && among(type[1], "suhzr") &&
         among(type[2], "ae") && parseInteger(words.word()) && parseInteger(words.word());
}

/// Returns the line of card counts, and leaves the scanner before the type. The title may be blank.
std::string_view skipToTypeLine(Scanner& scanner) {
  for (int line = 0; line < 2; ++line) {
    const std::string_view counts = scanner.nextLine();
    if (isTypeLine(Scanner(scanner).nextLine())) return counts;
  }
  return {};
}

std::int64_t readBoeingSize(Scanner& scanner) {
  constexpr std::int64_t kBeyondAnyFile = 100'000'000'000'000;  // sizes have 14 columns
  const std::int64_t size = scanner.integer(scanner.wordInLine());
  if (size < 0 || size >= kBeyondAnyFile) scanner.fail("a size is out of range; correct it");
  return size;
}

void readTypeLine(Scanner& scanner, BoeingHeader& header) {
  const std::string type = lowerCase(scanner.word());
  if (type[0] == 'c')
    scanner.fail("the values are complex; give such a matrix in Matrix Market format");
  if (type[0] == 'p' || type[0] == 'q') {
    scanner.fail("this is a pattern without values; give a real matrix (type RSA, RUA or RSE)");
  }
  header.symmetry = type[1];
  header.isElemental = type[2] == 'e';
  header.rows = readBoeingSize(scanner);
  header.columns = readBoeingSize(scanner);
  header.indices = readBoeingSize(scanner);
  header.elementValues = parseInteger(scanner.wordInLine()).value_or(0);
  if (header.isElemental ? header.symmetry == 'r' || header.symmetry == 'z'
                         : header.rows != header.columns) {
    scanner.fail("give a square matrix, or symmetric elements");
  }
  scanner.restOfLine();
}

void readFormatLine(Scanner& scanner, std::size_t wanted, BoeingHeader& header) {
  std::string_view line = scanner.nextLine();
  while (header.formats.size() < wanted) {
    const std::size_t close = line.find(')');
    if (close == std::string_view::npos) {
      scanner.fail("expected " + std::to_string(wanted) + " formats such as (16I5); add the rest");
    }
    header.formats.push_back(parseFortranFormat(line.substr(0, close + 1), scanner));
    line.remove_prefix(std::min(line.find_first_not_of(')', close), line.size()));
  }
}

void readRhsLine(Scanner& scanner, BoeingHeader& header) {
  const std::string type = lowerCase(scanner.word());
  if (type.empty() || (type[0] != 'f' && type[0] != 'm')) {
    scanner.fail("the header counts lines of right-hand sides, so their type F or M must follow");
  }
  header.rhsIsFull = type[0] == 'f';
  if (lowerCase(Scanner(scanner).wordInLine()) == "x") scanner.wordInLine();  // the type "F X"
  header.rhsColumns = readBoeingSize(scanner);
  if (header.rhsColumns > static_cast<std::int64_t>(kMaxTableColumns)) {
    scanner.fail("at most " + std::to_string(kMaxTableColumns) + " right-hand sides are read");
  }
  if (!header.rhsIsFull && !header.isElemental) header.rhsIndices = readBoeingSize(scanner);
  scanner.restOfLine();
}

BoeingHeader readBoeingHeader(Scanner& scanner) {
  Scanner counts(skipToTypeLine(scanner), "");
  if (!counts.more()) scanner.fail("the third line must give a type, such as RSA, and the sizes");
  BoeingHeader header;
  for (std::int64_t& lines : header.lines) lines = parseInteger(counts.word()).value_or(0);
  const bool hasRhs = header.lines[4] > 0;
  readTypeLine(scanner, header);
  readFormatLine(scanner, hasRhs ? 4 : 3, header);
  if (hasRhs) readRhsLine(scanner, header);
  return header;
}

IndexLists readIndexLists(Scanner& scanner, const BoeingHeader& header, std::int64_t lists,
                          std::int64_t indices) {
  IndexLists result;
  result.offsets = readFortranIndices(scanner, header.formats[0], lists + 1, indices + 1);
  if (result.offsets.front() != 0 || result.offsets.back() != indices ||
      !std::is_sorted(result.offsets.begin(), result.offsets.end())) {
    scanner.fail("the pointers that end here must rise from 1 to " + std::to_string(indices + 1));
  }
  result.indices = readFortranIndices(scanner, header.formats[1], indices, header.rows);
  return result;
}

std::vector<MatrixEntry> readColumns(Scanner& scanner, const FortranFormat& format,
                                     const IndexLists& lists) {
  const std::vector<double> values = readFortranReals(scanner, format, lists.offsets.back());
  requireMemory(2.0 * sizeof(MatrixEntry) * static_cast<double>(values.size()), scanner.name());
  std::vector<MatrixEntry> entries;
  entries.reserve(values.size());
  for (std::size_t column = 0; column + 1 < lists.offsets.size(); ++column) {
    for (std::int64_t i = lists.offsets[column]; i < lists.offsets[column + 1]; ++i) {
      entries.push_back({lists.indices[i], static_cast<GlobalIndex>(column), values[i]});
    }
  }
  return entries;
}

std::int64_t elementValueCount(const Scanner& scanner, const BoeingHeader& header,
                               const IndexLists& lists) {
  std::int64_t triangles = 0;
  std::int64_t squares = 0;
  for (std::int64_t e = 0; e < header.columns; ++e) {
    const std::int64_t k = lists.offsets[e + 1] - lists.offsets[e];
    if (k > static_cast<std::int64_t>(kMaxElementUnknowns)) {
      scanner.fail("an element has " + std::to_string(k) + " unknowns, above the limit of " +
                   std::to_string(kMaxElementUnknowns) + "; split it");
    }
    triangles += k * (k + 1) / 2;
    squares += k * k;
  }
  const std::int64_t count = header.holdsTriangle() ? triangles : squares;
  if (header.elementValues == 0 || header.elementValues == count) return count;
  std::string remedy = "correct the count";
  if (header.elementValues == squares) remedy = "whole squares have that many, so write RUE";
  if (header.elementValues == triangles) remedy = "triangles have that many, so write RSE";
  throw InputError(scanner.name() + ": the header counts " + std::to_string(header.elementValues) +
                   " values, but elements of these sizes and this type have " +
                   std::to_string(count) + "; " + remedy);
}

/// Each element is stored by columns; a symmetric one only from the diagonal down.
Elements readBoeingElements(Scanner& scanner, const BoeingHeader& header, const IndexLists& lists) {
  const std::vector<double> values =
      readFortranReals(scanner, header.formats[2], elementValueCount(scanner, header, lists));
  auto next = values.begin();
  Elements elements;
  TriangleWatch triangles;
  std::vector<double> matrix;
  for (std::int64_t e = 0; e < header.columns; ++e) {
    const auto k = static_cast<std::size_t>(lists.offsets[e + 1] - lists.offsets[e]);
    matrix.resize(k * k);
    for (std::size_t column = 0; column < k; ++column) {
      for (std::size_t row = header.holdsTriangle() ? column : 0; row < k; ++row) {
        matrix[row * k + column] = *next++;
        if (header.holdsTriangle()) matrix[column * k + row] = matrix[row * k + column];
      }
    }
    elements.add(lists.indices.data() + lists.offsets[e], k, matrix.data());
    triangles.see(lists.indices.data() + lists.offsets[e], k, matrix.data());
  }
  triangles.requireBoth(scanner.name() + ": each element", "give both triangles, or the type RSE");
  return elements;
}

/// Right-hand sides are full, or stored as the matrix is: by sparse columns or by elements.
RowTable readBoeingRhs(Scanner& scanner, const BoeingHeader& header, const IndexLists& lists) {
  const std::int64_t columns = header.rhsColumns;
  requireMemory(static_cast<double>(header.rows * columns) * sizeof(double), scanner.name());
  std::vector<MatrixEntry> entries;
  if (header.rhsIsFull || header.isElemental) {
    const std::int64_t length = header.rhsIsFull ? header.rows : header.indices;
    const auto values = readFortranReals(scanner, header.formats[3], length * columns);
    for (std::int64_t i = 0; i < length * columns; ++i) {
      const GlobalIndex row = header.rhsIsFull ? i % length : lists.indices[i % length];
      entries.push_back({row, i / length, values[i]});
    }
  } else {
    entries = readColumns(scanner, header.formats[3],
                          readIndexLists(scanner, header, columns, header.rhsIndices));
  }
  DenseTable rhs{static_cast<std::size_t>(header.rows), static_cast<std::size_t>(columns),
                 std::vector<double>(header.rows * columns)};
  for (const MatrixEntry& entry : entries)
    rhs.values[entry.row * columns + entry.column] += entry.value;
  return toRowTable(std::move(rhs));
}

/// `rest` follows the values of the matrix, of which there are so many.
void requireCountedLines(const BoeingHeader& header, std::int64_t values, Scanner rest) {
  const std::array<std::int64_t, 3> numbers{header.columns + 1, header.indices, values};
  std::array<std::int64_t, 5> found{};
  for (std::size_t part = 0; part < numbers.size(); ++part) {
    const auto perLine = static_cast<std::int64_t>(header.formats[part].fieldsPerLine);
    found[part + 1] = (numbers[part] + perLine - 1) / perLine;
  }
  while (!rest.nextLine().empty()) {
    ++found[4];
    if (header.lines[4] > 0) continue;
    rest.fail("the file is longer than its header declares; check the counts and the type");
  }
  found[0] = std::accumulate(found.begin(), found.end(), std::int64_t{0});
  constexpr std::array kParts{"in all", "of pointers", "of indices", "of values", "of loads"};
  for (const std::size_t part : {1, 2, 3, 4, 0}) {
    if (header.lines[part] == 0 || header.lines[part] == found[part]) continue;
    throw InputError(rest.name() + ": the header counts " + std::to_string(header.lines[part]) +
                     " lines " + kParts[part] + ", but there are " + std::to_string(found[part]) +
                     "; the file is truncated, or its second line must be corrected");
  }
}

}  // namespace

bool looksLikeRutherfordBoeing(std::string_view text) {
  Scanner scanner(text, "");
  return !skipToTypeLine(scanner).empty();
}

Problem parseRutherfordBoeing(std::string_view text, const std::string& name) {
  Scanner scanner(text, name);
  const BoeingHeader header = readBoeingHeader(scanner);
  const IndexLists lists = readIndexLists(scanner, header, header.columns, header.indices);
  Problem problem;
  problem.unknowns = header.rows;
  if (header.isElemental) {
    problem.elements = readBoeingElements(scanner, header, lists);
  } else {
    problem.entries = readColumns(scanner, header.formats[2], lists);
    if (header.holdsTriangle())
      addMirrorImages(problem.entries, header.symmetry == 'z' ? -1 : 1, name);
    TriangleWatch()
        .see(problem.entries)
        .requireBoth(name + " is declared unsymmetric, but",
                     "write the type RSA in the header, or give both triangles");
  }
  requireCountedLines(
      header, header.isElemental ? elementValueCount(scanner, header, lists) : header.indices,
      scanner);
  requireSoundProblem(problem, name, 1);
  if (header.rhsColumns > 0) problem.rhs = readBoeingRhs(scanner, header, lists);
  return problem;
}

}  // namespace MueLuAMGe
