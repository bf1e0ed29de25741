#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace MueLuAMGe {

std::optional<std::int64_t> parseInteger(std::string_view word);
/// A finite number as C or Fortran writes it (1e3, 1.0D+03, 1.0+003), whatever the locale.
std::optional<double> parseReal(std::string_view word);
/// Why parseReal refused the word, and what to do.
std::string whyNoNumber(std::string_view word);

std::string_view trimmed(std::string_view text);
/// Without the double quotes around it, if it has them.
std::string_view unquoted(std::string_view text);
/// At least as many as there are lines.
std::size_t countLines(std::string_view text);

/// Splits at runs of any of the separators, so that no word is empty.
void splitWords(std::string_view line, std::string_view separators,
                std::vector<std::string_view>& words);
/// Splits at each separator outside double quotes, and trims the fields.
void splitFields(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// Walks through decoded text, which it does not own. Its errors give the file and the line.
class Scanner {
 public:
  Scanner(std::string_view text, std::string name) : text_(text), name_(std::move(name)) {}

  const std::string& name() const { return name_; }
  std::string_view rest() const { return text_.substr(position_); }
  /// From now on, errors give the byte instead of the line.
  void setBinary() { binary_ = true; }

  /// Skips blanks and blank lines, and says whether anything follows.
  bool more();
  /// The next word, on this line or a later one; empty at the end.
  std::string_view word();
  /// The next word of this line; empty at its end.
  std::string_view wordInLine();
  /// What is left of this line. Moves to the next.
  std::string_view restOfLine();
  /// The next line that is not blank, with its leading blanks; empty at the end.
  std::string_view nextLine();
  std::string_view bytes(std::size_t count);
  void expectLineEnd();

  std::int64_t integer(std::string_view word) const;
  double real(std::string_view word) const;
  /// Refuses a count of items that the rest of the text is too short for.
  std::size_t count(std::int64_t promised, std::size_t leastBytesEach, const char* items) const;

  [[noreturn]] void fail(const std::string& complaint) const;

 private:
  void requireWord(std::string_view word) const;

  std::string_view text_;
  std::string name_;
  std::size_t position_ = 0;
  std::size_t lastRead_ = 0;
  bool binary_ = false;
};

}  // namespace MueLuAMGe
