#include "io/text/FortranRecords.hpp"

#include <algorithm>
#include <cmath>
#include <regex>
#include <string>

#include "io/Limits.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

void splitRecord(std::string_view line, const FortranFormat& format, std::size_t wanted,
                 const Scanner& scanner, std::vector<std::string_view>& fields) {
  fields.clear();
  Scanner words(line, "");
  while (fields.size() <= wanted && words.more()) fields.push_back(words.word());
  const auto fits = [&](std::string_view word) {
    return word.back() != 'E' && word.back() != 'D';  // old files write 1.0E 01
  };
  if (fields.size() == wanted && std::all_of(fields.begin(), fields.end(), fits)) return;

  // Numbers are right-aligned, so a line that was shifted or cut no longer ends with a field.
  const std::size_t end = wanted * format.width;
  constexpr std::size_t kCardColumns = 72;  // later ones may hold a sequence number
  const std::string_view spare = line.substr(std::min(end, line.size()));
  const bool isSequenced = line.size() == 80 && end <= kCardColumns;
  if (line.size() < end || line[end - 1] == ' ' || (!trimmed(spare).empty() && !isSequenced)) {
    scanner.fail("expected " + std::to_string(wanted) + " fields of " +
                 std::to_string(format.width) +
                 " columns; the line is cut or shifted, or the header's counts are wrong");
  }
  fields.clear();
  for (std::size_t i = 0; i < wanted; ++i) {
    fields.push_back(line.substr(i * format.width, format.width));
  }
}

template <class Value, class Parse>
std::vector<Value> readRecords(Scanner& scanner, const FortranFormat& format, std::int64_t promised,
                               const Parse& parse) {
  const std::size_t count = scanner.count(promised, 1, "numbers");
  requireMemory(static_cast<double>(count) * sizeof(Value), scanner.name());
  std::vector<Value> values;
  values.reserve(count);
  std::vector<std::string_view> fields;
  while (values.size() < count) {
    const std::string_view line = scanner.nextLine();
    if (line.empty()) scanner.fail("the file is truncated; write it again");
    splitRecord(line, format, std::min(format.fieldsPerLine, count - values.size()), scanner,
                fields);
    for (const std::string_view field : fields) values.push_back(parse(trimmed(field)));
  }
  return values;
}

double fortranReal(std::string_view field, const FortranFormat& format, const Scanner& scanner) {
  std::string text(field);
  const std::size_t letter = text.find_first_of("EeDd");
  if (letter != std::string::npos && text[letter + 1] == ' ') text[letter + 1] = '+';
  const double value = scanner.real(text);
  if (value != 0 && format.decimals > 0 && text.find('.') == std::string::npos) {
    scanner.fail(quote(field) + " has no decimal point, so Fortran would divide it by 1e" +
                 std::to_string(format.decimals) + "; write the point");
  }
  // A scale factor acts on input only where the field has no exponent.
  const bool hasExponent = text.find_first_of("EeDd+-", 1) != std::string::npos;
  return hasExponent ? value : value / std::pow(10.0, static_cast<double>(format.scale));
}

}  // namespace

FortranFormat parseFortranFormat(std::string_view text, const Scanner& scanner) {
  // As in (1P,4E20.12): the scale, the repeat, the letter, the width and the decimals.
  static const std::regex kFormat(R"(\(?(?:(\d{1,4})p,?)?(\d{0,4})\(?([iedfg])[sn]?(\d{1,4}))"
                                  R"((?:\.(\d{0,4}))?(?:e\d{0,4})?\){0,4})");
  std::string packed = lowerCase(trimmed(text));
  packed.erase(std::remove(packed.begin(), packed.end(), ' '), packed.end());
  std::smatch parts;
  const auto number = [&](int part, int absent) {
    return parts.length(part) > 0 ? std::stoi(parts[part]) : absent;
  };
  if (!std::regex_match(packed, parts, kFormat) || number(2, 1) == 0 || number(4, 0) == 0) {
    scanner.fail("the format " + quote(text) +
                 " is not understood; use one such as (16I5) or (1P,4E20.12)");
  }
  return {static_cast<std::size_t>(number(2, 1)), static_cast<std::size_t>(number(4, 0)),
          parts[3] == "i" ? 0 : number(5, 0), number(1, 0)};
}

std::vector<std::int64_t> readFortranIndices(Scanner& scanner, const FortranFormat& format,
                                             std::int64_t count, std::int64_t largest) {
  return readRecords<std::int64_t>(scanner, format, count, [&](std::string_view field) {
    const std::int64_t value = scanner.integer(field);
    if (value < 1 || value > largest) {
      scanner.fail("the index " + std::to_string(value) + " lies outside 1 to " +
                   std::to_string(largest) + "; check the sizes in the header");
    }
    return value - 1;
  });
}

std::vector<double> readFortranReals(Scanner& scanner, const FortranFormat& format,
                                     std::int64_t count) {
  return readRecords<double>(scanner, format, count, [&](std::string_view field) {
    return fortranReal(field, format, scanner);
  });
}

}  // namespace MueLuAMGe
