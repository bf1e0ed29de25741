#pragma once

// A keyword line of Abaqus, where any word may be cut short as long as it stays unambiguous.

#include <map>
#include <string>
#include <string_view>

#include "io/text/Scanner.hpp"

namespace MueLuAMGe {

enum class KeywordRole {
  kRead,
  kMakesMesh,  ///< generates or moves nodes or elements
  kMaterial,
  kCondition,  ///< supports, loads, and all that is not known
  kNone        ///< without effect on the result
};

/// A line such as "*Nset, nset=Top, gen". Names are in lower case, without blanks, and in full if
/// they are known.
struct Keyword {
  std::string name;
  std::string spelling;  ///< of the name, as in the file
  KeywordRole role;
  std::map<std::string, std::string> parameters;

  bool has(const std::string& parameter) const { return parameters.count(parameter) > 0; }
  /// Empty if it is absent.
  std::string operator[](const std::string& parameter) const {
    return has(parameter) ? parameters.at(parameter) : "";
  }
};

/// Fails at the file's line on an ambiguous word, and on an unknown parameter of a keyword that is
/// read.
Keyword parseKeyword(std::string_view line, const Scanner& file);
std::string keywordName(std::string_view line, const Scanner& file);

/// Whether a line after a final comma holds parameters. Some writers put that comma before data.
bool continuesKeyword(std::string_view line);

/// Whether a parameter's value, which may be empty, is the start of a word in lower case.
bool abbreviates(std::string_view value, std::string_view word);

/// Whether a list with blanks between its words has this one.
bool isAmong(std::string_view list, std::string_view word);

}  // namespace MueLuAMGe
