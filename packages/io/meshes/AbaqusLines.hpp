#pragma once

#include <functional>
#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/meshes/AbaqusKeyword.hpp"
#include "io/text/Scanner.hpp"

namespace MueLuAMGe {

/// All labels of nodes and elements lie below this.
constexpr std::int64_t kAbaqusLabels = 10'000'000'000;

/// Gives the decoded text of the file at a path, or nothing if there is none.
using IncludeReader = std::function<std::optional<std::string>(const std::string& path)>;
std::optional<std::string> readIncludedFile(const std::string& path);

/// The keywords and data lines of an Abaqus input file, without comments and with its includes.
class AbaqusLines {
 public:
  AbaqusLines(std::string text, const std::string& name, IncludeReader include);

  /// Skips any data before it. Nothing at the end.
  std::optional<Keyword> nextKeyword();
  /// Splits the next line at its commas, unless it is a keyword. Empty fields at its end are
  /// dropped. The fields last until the next call.
  bool nextData(std::vector<std::string_view>& fields);
  /// Goes on with the file that the keyword's INPUT names, and then returns to this one.
  void enter(const Keyword& keyword);

  /// For numbers and errors in the line that was read last.
  const Scanner& scanner() const { return files_.back().scanner; }
  [[noreturn]] void fail(const std::string& complaint) const { scanner().fail(complaint); }
  std::int64_t label(std::string_view field) const;

 private:
  struct File {
    File(std::string content, const std::string& name)
        : text(std::move(content)), scanner(text, name) {}
    std::string text;
    Scanner scanner;
  };

  /// The next line, which stays the next; empty at the end.
  std::string_view peek();
  Keyword takeKeyword();

  IncludeReader include_;
  std::list<File> files_;
  std::string_view line_;
  std::size_t includes_ = 0;
  double bytesRead_ = 0;
};

}  // namespace MueLuAMGe
