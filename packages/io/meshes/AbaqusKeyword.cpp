#include "io/meshes/AbaqusKeyword.hpp"

#include <algorithm>
#include <array>

#include "io/text/Text.hpp"
#include "problem/CellType.hpp"

namespace MueLuAMGe {
namespace {

struct KnownKeywords {
  std::string_view names;
  KeywordRole role;
  std::string_view parameters = {};  ///< those that end in = take a value
};

constexpr std::array<KnownKeywords, 13> kKnownKeywords{{
    {"node", KeywordRole::kRead, "nset= input= system="},
    {"element", KeywordRole::kRead, "type= elset= input="},
    {"nset", KeywordRole::kRead, "nset= elset= input= instance= generate internal unsorted"},
    {"elset", KeywordRole::kRead, "elset= input= instance= generate internal unsorted"},
    {"surface", KeywordRole::kRead,
     "name= type= internal combine= crop definition= filletradius= maxratio= nooffset nothick "
     "property= regiontype= scalethick= trim="},
    {"include", KeywordRole::kRead, "input="},
    {"part", KeywordRole::kRead, "name="},
    {"instance", KeywordRole::kRead, "name= part="},
    {"endpart endinstance", KeywordRole::kRead},
    {"ngen nfill ncopy nmap elgen elcopy system import", KeywordRole::kMakesMesh},
    {"material elastic plastic conductivity density expansion specificheat solidsection "
     "shellsection",
     KeywordRole::kMaterial},
    {"parameter", KeywordRole::kCondition},
    {"heading assembly endassembly step endstep end static restart monitor controls solvercontrols "
     "timepoints output preprint nodeoutput nodeprint nodefile elementoutput elprint elfile",
     KeywordRole::kNone},
}};

std::string plainName(std::string_view text) {
  std::string name = lowerCase(text);
  const auto isGap = [](char c) { return c == ' ' || c == '\t'; };
  name.erase(std::remove_if(name.begin(), name.end(), isGap), name.end());
  return name;
}

/// The one of the words that starts so, or empty. "node" wins over those that it starts in turn.
std::string_view inFull(const std::string& start, std::vector<std::string_view> words,
                        const Scanner& file) {
  const auto differs = [&](std::string_view word) { return !startsWith(word, start); };
  words.erase(std::remove_if(words.begin(), words.end(), differs), words.end());
  if (start.empty() || words.empty()) return {};
  const auto [first, last] = std::minmax_element(words.begin(), words.end());
  if (!startsWith(*last, *first)) {
    file.fail(quote(start) + " is ambiguous: it may be " + listed({words.begin(), words.end()}) +
              "; write it in full");
  }
  return *first;
}

KnownKeywords knownAs(const std::string& name) {
  for (const KnownKeywords& known : kKnownKeywords) {
    if (isAmong(known.names, name)) return known;
  }
  const auto holds = [&](const char* word) { return name.find(word) != std::string::npos; };
  const bool isOutput = holds("output") || holds("print") || holds("file");
  return {"", isOutput ? KeywordRole::kNone : KeywordRole::kCondition};
}

}  // namespace

std::string keywordName(std::string_view line, const Scanner& file) {
  std::string name = plainName(line.substr(1, line.find(',') - 1));
  std::vector<std::string_view> names;
  for (const KnownKeywords& known : kKnownKeywords) {
    for (const std::string_view one : splitNames(known.names)) {
      names.push_back(one);
      if (known.role != KeywordRole::kRead || !startsWith(name, one)) continue;
      if (name.substr(one.size()) == "s") return std::string(one);  // as CalculiX reads *NODES
      if (name.find('=') != std::string::npos && knownAs(name).role != KeywordRole::kNone) {
        file.fail("a comma is missing in " + quote(line) + "; put one before each parameter");
      }
    }
  }
  const std::string_view full = inFull(name, names, file);
  return full.empty() ? name : std::string(full);
}

Keyword parseKeyword(std::string_view line, const Scanner& file) {
  std::vector<std::string_view> fields;
  splitFields(line, ',', fields);
  const std::string name = keywordName(line, file);
  const KnownKeywords known = knownAs(name);
  Keyword keyword{name, std::string(fields[0]), known.role, {}};
  for (std::size_t i = 1; i < fields.size(); ++i) {
    if (fields[i].empty()) continue;
    const std::size_t equals = fields[i].find('=');
    const bool hasValue = equals != std::string_view::npos;
    std::string parameter = plainName(fields[i].substr(0, equals));
    if (known.role == KeywordRole::kRead) {
      const std::string_view full = inFull(parameter, splitNames(known.parameters), file);
      parameter = full.substr(0, full.find('='));
      if (full.empty() || hasValue != (full.back() == '=') || keyword.has(parameter)) {
        file.fail("the parameter " + quote(fields[i]) + " of " + quote(keyword.spelling) +
                  " is not known or is repeated; drop it if it does not change the mesh, or give "
                  "each of these once at most: " +
                  std::string(known.parameters));
      }
    }
    keyword.parameters[parameter] = hasValue ? unquoted(trimmed(fields[i].substr(equals + 1))) : "";
  }
  return keyword;
}

bool continuesKeyword(std::string_view line) {
  const std::string first = plainName(line.substr(0, line.find(',')));
  if (first.empty() || first[0] == '*') return false;
  return line.find('=') != std::string_view::npos || startsWith("generate", first) ||
         startsWith("internal", first) || startsWith("unsorted", first);
}

bool abbreviates(std::string_view value, std::string_view word) {
  return startsWith(word, plainName(value));
}

bool isAmong(std::string_view list, std::string_view word) {
  const std::vector<std::string_view> words = splitNames(list);
  return std::count(words.begin(), words.end(), word) > 0;
}

}  // namespace MueLuAMGe
