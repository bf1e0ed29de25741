#pragma once

#include <sstream>
#include <string>

namespace MueLuAMGe {

/// A message of Trilinos on one line, without its source location, failed test and stack of
/// factories, which tell users nothing. Common causes are put in plain words.
inline std::string withoutThrowSite(const std::string& message) {
  const auto mentions = [&](const char* word) { return message.find(word) != std::string::npos; };
  if (mentions("requested data \"Coordinates\"") || mentions("\"Coordinates\" not found")) {
    return "these parameters need the coordinates of the nodes; give them (to amge, by "
           "--coordinates FILE), or drop the options that use distances or repartition";
  }
  if (mentions("numeric factorization failed")) {
    return "the coarsest matrix is singular, as when a part floats, and MueLu's direct solver "
           "cannot factor it; fix some unknowns of each part, or take the method spectral, which "
           "solves such a system or names the part";
  }
  const std::size_t end = message.find("\n\n", message.rfind("Throw test that evaluated to true"));
  std::string text = message.substr(end == std::string::npos ? 0 : end + 2);
  for (const char* appendix :
       {"during request for data", "The valid parameters and types are", "Throw number"})
    text = text.substr(0, text.find(appendix));
  std::istringstream words(text);
  std::string plain;
  for (std::string word; words >> word;) {
    const auto has = [&](const char* part) { return word.find(part) != std::string::npos; };
    const bool isPlace = has("[0x") || has("pp:") || (has("::") && word.back() == ':');
    if (!isPlace) plain += (plain.empty() ? "" : " ") + word;
  }
  return plain;
}

}  // namespace MueLuAMGe
