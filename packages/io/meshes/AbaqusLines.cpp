#include "io/meshes/AbaqusLines.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/FileBytes.hpp"
#include "io/Limits.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::size_t kMaxIncludeDepth = 20;
constexpr std::size_t kMaxIncludes = 10'000;

}  // namespace

std::optional<std::string> readIncludedFile(const std::string& path) {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return std::nullopt;
  return decodeText(readBytes(path), path);
}

AbaqusLines::AbaqusLines(std::string text, const std::string& name, IncludeReader include)
    : include_(std::move(include)) {
  files_.emplace_back(std::move(text), name);
}

std::string_view AbaqusLines::peek() {
  while (line_.empty()) {
    line_ = trimmed(files_.back().scanner.nextLine());
    if (line_.empty() && files_.size() == 1) break;
    if (line_.empty()) {
      files_.pop_back();
    } else if (startsWith(line_, "**")) {
      line_ = {};
    } else if (line_[0] == '*' && keywordName(line_, scanner()) == "include") {
      enter(takeKeyword());
    }
  }
  return line_;
}

Keyword AbaqusLines::takeKeyword() {
  std::string text(std::exchange(line_, {}));
  Scanner& file = files_.back().scanner;
  while (text.back() == ',' && continuesKeyword(Scanner(file).nextLine())) {
    text += trimmed(file.nextLine());
  }
  return parseKeyword(text, file);
}

std::optional<Keyword> AbaqusLines::nextKeyword() {
  while (!peek().empty() && line_[0] != '*') line_ = {};
  return line_.empty() ? std::nullopt : std::optional(takeKeyword());
}

bool AbaqusLines::nextData(std::vector<std::string_view>& fields) {
  for (fields.clear(); fields.empty();) {
    if (peek().empty() || line_[0] == '*') return false;
    splitFields(std::exchange(line_, {}), ',', fields);
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
  }
  return true;
}

std::int64_t AbaqusLines::label(std::string_view field) const {
  const std::int64_t value = scanner().integer(field);
  if (value < 0 || value >= kAbaqusLabels) fail("the label " + quote(field) + " is out of range");
  return value;
}

// Abaqus and CalculiX look from the folder of the job, and other programs from the including file.
void AbaqusLines::enter(const Keyword& keyword) {
  std::string input = keyword["input"];
  std::replace(input.begin(), input.end(), '\\', '/');
  if (input.empty()) fail("no file is named; add INPUT=file");
  if (files_.size() > kMaxIncludeDepth || ++includes_ > kMaxIncludes) {
    fail("includes are nested more than 20 deep, or number more than 10000; does " + quote(input) +
         " include itself?");
  }
  for (const std::string& from : {files_.front().scanner.name(), scanner().name(), std::string()}) {
    const std::string path = std::filesystem::path(from).parent_path() / input;
    std::optional<std::string> text = include_(path);
    if (!text) continue;
    requireMemory(bytesRead_ += static_cast<double>(text->size()), path + ", with other includes,");
    files_.emplace_back(std::move(*text), path);
    return;
  }
  fail("cannot find the file " + quote(input) +
       "; put it beside this one, and check the case of its letters");
}

}  // namespace MueLuAMGe
