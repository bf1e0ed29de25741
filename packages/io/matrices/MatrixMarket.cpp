#include "io/matrices/MatrixMarket.hpp"

#include <algorithm>

#include "io/Limits.hpp"
#include "io/OutputFile.hpp"
#include "io/RealForm.hpp"
#include "io/matrices/Triangle.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

struct MarketHeader {
  bool isArray = false;
  bool isComplex = false;
  bool isHermitian = false;
  int mirrorSign = 0;  ///< 1 symmetric, -1 skew-symmetric, 0 general
  std::int64_t rows = 0;
  std::int64_t columns = 0;
  std::size_t entries = 0;
};

/// Moves to the next line with data, and says whether there is one.
bool skipComments(Scanner& scanner) {
  while (scanner.more() && scanner.rest()[0] == '%') scanner.restOfLine();
  return scanner.more();
}

MarketHeader readBanner(Scanner& scanner) {
  scanner.word();
  const std::string object = lowerCase(scanner.wordInLine());
  const std::string format = lowerCase(scanner.wordInLine());
  const std::string field = lowerCase(scanner.wordInLine());
  const std::string symmetry = lowerCase(scanner.wordInLine());
  if (field == "pattern") scanner.fail("this is a pattern without values; give a real matrix");
  MarketHeader header;
  header.isArray = format == "array";
  header.isComplex = field == "complex";
  header.isHermitian = symmetry == "hermitian";
  if (symmetry == "symmetric" || header.isHermitian) header.mirrorSign = 1;
  if (symmetry == "skew-symmetric") header.mirrorSign = -1;
  const bool isReal =
      field == "real" || field == "double" || field == "integer" || field == "unsigned-integer";
  if (object != "matrix" || (!header.isArray && format != "coordinate") ||
      !(isReal || header.isComplex) || (header.mirrorSign == 0 && symmetry != "general")) {
    scanner.fail(
        "the first line must read %%MatrixMarket matrix coordinate|array real|integer|complex "
        "general|symmetric|skew-symmetric");
  }
  scanner.restOfLine();
  return header;
}

std::int64_t arrayEntries(const MarketHeader& header) {
  constexpr double kBeyondAnyFile = 1e18;
  const auto rows = static_cast<double>(header.rows);
  const double entries = header.mirrorSign == 0 ? rows * static_cast<double>(header.columns)
                                                : rows * (rows + header.mirrorSign) / 2;
  return static_cast<std::int64_t>(std::min(entries, kBeyondAnyFile));
}

MarketHeader readMarketHeader(Scanner& scanner) {
  MarketHeader header = readBanner(scanner);
  skipComments(scanner);
  header.rows = scanner.integer(scanner.wordInLine());
  header.columns = scanner.integer(scanner.wordInLine());
  if (header.rows < 1 || header.columns < 1) scanner.fail("the sizes must be at least 1");
  if (header.mirrorSign != 0 && header.rows != header.columns) {
    scanner.fail("a symmetric matrix must be square; declare it general");
  }
  header.entries = header.isArray
                       ? scanner.count(arrayEntries(header), 2, "values")
                       : scanner.count(scanner.integer(scanner.wordInLine()), 6, "entries");
  scanner.expectLineEnd();
  const double copies = header.isComplex ? 12 : 2;  // both triangles, and then their real form
  requireMemory(copies * sizeof(MatrixEntry) * static_cast<double>(header.entries), scanner.name());
  return header;
}

GlobalIndex readMarketIndex(Scanner& scanner, std::int64_t size) {
  const std::int64_t index = scanner.integer(scanner.wordInLine());
  if (index < 1 || index > size) {
    scanner.fail("the index " + std::to_string(index) + " lies outside 1 to " +
                 std::to_string(size) + "; Matrix Market counts from 1");
  }
  return index - 1;
}

void readMarketValue(Scanner& scanner, const MarketHeader& header, GlobalIndex row,
                     GlobalIndex column, EntryParts& entries) {
  const double real = scanner.real(scanner.wordInLine());
  double imaginary = 0;
  if (header.isComplex) {
    const std::string_view word = scanner.wordInLine();
    if (word.empty())
      scanner.fail(
          "a complex value needs two numbers; add the imaginary part, or declare the matrix real");
    imaginary = scanner.real(word);
  }
  if (header.isHermitian && imaginary != 0) {
    scanner.fail(
        "the matrix is Hermitian, and a complex one must be symmetric; give the real matrix [Re "
        "-Im; Im Re] instead");
  }
  scanner.expectLineEnd();  // an array's values in rows would be read transposed
  if (header.isArray && real == 0 && imaginary == 0) return;
  entries.real.push_back({row, column, real});
  if (header.isComplex) entries.imaginary.push_back({row, column, imaginary});
}

EntryParts readMarketEntries(Scanner& scanner, const MarketHeader& header) {
  EntryParts entries;
  entries.real.reserve(header.entries * (header.mirrorSign == 0 ? 1 : 2));
  // An array runs down its columns, and holds the lower triangle alone if that is to be mirrored.
  const GlobalIndex skipped = header.mirrorSign < 0 ? 1 : 0;
  GlobalIndex row = skipped;
  GlobalIndex column = 0;
  for (std::size_t i = 0; i < header.entries; ++i, ++row) {
    if (!skipComments(scanner)) {
      scanner.fail("the file ends before its " + std::to_string(header.entries) +
                   " entries do; it is truncated or the count is wrong");
    }
    if (!header.isArray) {
      row = readMarketIndex(scanner, header.rows);
      column = readMarketIndex(scanner, header.columns);
    } else if (row == header.rows) {
      ++column;
      row = header.mirrorSign == 0 ? 0 : column + skipped;
    }
    readMarketValue(scanner, header, row, column, entries);
  }
  if (skipComments(scanner)) {
    scanner.word();
    scanner.fail("there are more than the " + std::to_string(header.entries) +
                 " entries that the header promises; correct the count");
  }
  if (header.mirrorSign != 0) {
    addMirrorImages(entries.real, header.mirrorSign, scanner.name());
    addMirrorImages(entries.imaginary, header.mirrorSign, scanner.name());
  }
  return entries;
}

std::string sizeText(const MarketHeader& header) {
  return std::to_string(header.rows) + " x " + std::to_string(header.columns);
}

}  // namespace

bool looksLikeMatrixMarket(std::string_view text) {
  const std::string first = lowerCase(Scanner(text, "").word().substr(0, 16));
  return first == "%%matrixmarket" || first == "%matrixmarket";
}

Problem parseMatrixMarket(std::string_view text, const std::string& name) {
  Scanner scanner(text, name);
  const MarketHeader header = readMarketHeader(scanner);
  if (header.rows != header.columns) {
    scanner.fail("the matrix is " + sizeText(header) + "; give a square one");
  }
  EntryParts entries = readMarketEntries(scanner, header);
  TriangleWatch()
      .see(entries.real)
      .see(entries.imaginary)
      .requireBoth(name + " is declared general, but",
                   "write symmetric for general in the first line, or give both triangles");
  return problemOfEntries(header.rows, std::move(entries), name, 1);
}

DenseTable parseMatrixMarketTable(std::string_view text, const std::string& name,
                                  std::size_t maxRows) {
  Scanner scanner(text, name);
  const MarketHeader header = readMarketHeader(scanner);
  DenseTable table{
      static_cast<std::size_t>(header.rows), static_cast<std::size_t>(header.columns), {}};
  if (table.rows > maxRows || table.columns > kMaxTableColumns) {
    scanner.fail("the table is " + sizeText(header) + "; give at most " + std::to_string(maxRows) +
                 " rows, one per unknown, and " + std::to_string(kMaxTableColumns) + " columns");
  }
  requireMemory(static_cast<double>(table.rows) *
                    static_cast<double>(table.columns * sizeof(double)) *
                    (header.isComplex ? 2 : 1),
                name);
  const auto summed = [&](const std::vector<MatrixEntry>& part) {
    std::vector<double> values(table.rows * table.columns, 0.0);
    for (const MatrixEntry& entry : part)
      values[entry.row * header.columns + entry.column] += entry.value;
    return values;
  };
  const EntryParts entries = readMarketEntries(scanner, header);
  table.values = summed(entries.real);
  if (header.isComplex) table.imaginary = summed(entries.imaginary);
  return table;
}

void writeMatrixMarket(const std::string& path, const DenseTable& table) {
  writeFile(path, [&](std::ostream& out) {
    out << "%%MatrixMarket matrix array " << (table.imaginary.empty() ? "real" : "complex")
        << " general\n"
        << table.rows << ' ' << table.columns << '\n';
    for (std::size_t column = 0; column < table.columns; ++column) {
      for (std::size_t row = 0; row < table.rows; ++row) {
        const std::size_t place = row * table.columns + column;
        out << formatNumber(table.values[place]);
        if (!table.imaginary.empty()) out << ' ' << formatNumber(table.imaginary[place]);
        out << '\n';
      }
    }
  });
}

}  // namespace MueLuAMGe
