#include "io/text/Scanner.hpp"

#include <algorithm>
#include <bitset>
#include <charconv>
#include <cmath>

#include "MueLuAMGe/Error.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

bool isLineEnd(char c) { return c == '\n' || c == '\r'; }
/// Includes Ctrl-Z, with which some DOS programs end a file.
bool isBlank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1A'; }
bool isSpace(char c) { return isBlank(c) || isLineEnd(c); }

std::string_view withoutPlus(std::string_view word) {
  return word.size() > 1 && word[0] == '+' && word[1] != '-' ? word.substr(1) : word;
}

}  // namespace

std::optional<std::int64_t> parseInteger(std::string_view word) {
  word = withoutPlus(word);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return value;
}

std::optional<double> parseReal(std::string_view word) {
  word = withoutPlus(word);
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc::invalid_argument || !std::isfinite(value)) return std::nullopt;
  const std::string_view read = word.substr(0, end - word.data());
  std::string_view tail = word.substr(read.size());
  if (tail.empty()) {
    const bool underflows = lowerCase(error == std::errc() ? "" : read).find("e-") != word.npos;
    return error == std::errc() || underflows ? std::optional(value) : std::nullopt;
  }
  const bool hasLetter = tail[0] == 'D' || tail[0] == 'd';
  const bool isBareExponent = tail.size() == 4 && (tail[0] == '+' || tail[0] == '-');
  if (hasLetter) tail.remove_prefix(1);
  if (!(hasLetter || isBareExponent) || !parseInteger(tail) ||
      read.find_first_of("eE") != read.npos) {
    return std::nullopt;
  }
  return parseReal(std::string(read) + 'e' + std::string(tail));
}

std::string whyNoNumber(std::string_view word) {
  if (word.find(',') != std::string_view::npos) {
    return quote(word) + " has a comma; write numbers with a decimal point and no separators";
  }
  const std::string lower = lowerCase(word);
  if (lower.find("nan") != std::string::npos || lower.find("inf") != std::string::npos) {
    return quote(word) + " is NaN or Inf; give finite numbers";
  }
  return quote(word) + " is not a finite number; write one such as -1.5e3";
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view unquoted(std::string_view text) {
  const bool isQuoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
  return isQuoted ? text.substr(1, text.size() - 2) : text;
}

std::size_t countLines(std::string_view text) {
  std::size_t lines = 1;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (isLineEnd(text[i]) && !isLineEnd(text[i - 1])) ++lines;
  }
  return lines;
}

void splitWords(std::string_view line, std::string_view separators,
                std::vector<std::string_view>& words) {
  std::bitset<256> separates;
  for (const unsigned char c : separators) separates.set(c);
  words.clear();
  for (std::size_t first = 0, i = 0; i <= line.size(); ++i) {
    if (i < line.size() && !separates[static_cast<unsigned char>(line[i])]) continue;
    if (i > first) words.push_back(line.substr(first, i - first));
    first = i + 1;
  }
}

void splitFields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  std::size_t first = 0;
  bool isQuoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    isQuoted = isQuoted != (line[i] == '"');
    if (line[i] != separator || isQuoted) continue;
    fields.push_back(trimmed(line.substr(first, i - first)));
    first = i + 1;
  }
  fields.push_back(trimmed(line.substr(first)));
}

bool Scanner::more() {
  while (position_ < text_.size() && isSpace(text_[position_])) ++position_;
  return position_ < text_.size();
}

std::string_view Scanner::word() { return more() ? wordInLine() : std::string_view(); }

std::string_view Scanner::wordInLine() {
  while (position_ < text_.size() && isBlank(text_[position_])) ++position_;
  lastRead_ = position_;
  while (position_ < text_.size() && !isSpace(text_[position_])) ++position_;
  return text_.substr(lastRead_, position_ - lastRead_);
}

std::string_view Scanner::restOfLine() {
  lastRead_ = position_;
  while (position_ < text_.size() && !isLineEnd(text_[position_])) ++position_;
  const std::string_view line = text_.substr(lastRead_, position_ - lastRead_);
  if (position_ < text_.size()) position_ += text_.compare(position_, 2, "\r\n") == 0 ? 2 : 1;
  return line;
}

std::string_view Scanner::nextLine() {
  while (position_ < text_.size()) {
    if (const std::string_view line = restOfLine(); !trimmed(line).empty()) return line;
  }
  return {};
}

std::string_view Scanner::bytes(std::size_t count) {
  lastRead_ = position_;
  if (count > rest().size()) fail("the file is truncated; write it again");
  position_ += count;
  return text_.substr(lastRead_, count);
}

void Scanner::expectLineEnd() {
  if (const std::string_view extra = wordInLine(); !extra.empty()) {
    fail("the line should end before " + quote(extra) + "; compare it with the header");
  }
}

void Scanner::requireWord(std::string_view word) const {
  if (!word.empty()) return;
  fail(trimmed(rest()).empty() ? "the file is truncated; write it again"
                               : "a number is missing; complete the line");
}

std::int64_t Scanner::integer(std::string_view word) const {
  if (const auto value = parseInteger(word)) return *value;
  requireWord(word);
  fail("expected a whole number, found " + quote(word) +
       "; separate numbers by blanks, and check the counts above");
}

double Scanner::real(std::string_view word) const {
  if (const auto value = parseReal(word)) return *value;
  requireWord(word);
  fail(whyNoNumber(word));
}

std::size_t Scanner::count(std::int64_t promised, std::size_t leastBytesEach,
                           const char* items) const {
  if (promised < 0 || static_cast<std::size_t>(promised) > (rest().size() + 1) / leastBytesEach) {
    fail("the file promises " + std::to_string(promised) + " " + items + " but only " +
         std::to_string(rest().size()) + " bytes follow; it is truncated or the count is wrong");
  }
  return static_cast<std::size_t>(promised);
}

void Scanner::fail(const std::string& complaint) const {
  if (binary_) throw InputError(name_ + ", byte " + std::to_string(lastRead_) + ": " + complaint);
  std::size_t line = 1;
  for (std::size_t i = 0; i < lastRead_; ++i) {
    if (isLineEnd(text_[i]) && text_.compare(i, 2, "\r\n") != 0) ++line;
  }
  throw InputError(name_ + ":" + std::to_string(line) + ": " + complaint);
}

}  // namespace MueLuAMGe
