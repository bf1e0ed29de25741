#include "MueLuAMGe/XmlParameters.hpp"

#include <strings.h>

#include <Teuchos_StringInputSource.hpp>
#include <Teuchos_XMLObject.hpp>
#include <Teuchos_XMLParameterListReader.hpp>
#include <algorithm>
#include <sstream>

#include "MueLuAMGe/Error.hpp"
#include "options/TrilinosMessage.hpp"

namespace MueLuAMGe {
namespace {

// Teuchos frees its tree of tags and converts lists by recursion, for which the stack must suffice.
constexpr int kMostXmlTags = 20'000;
constexpr int kDeepestXmlList = 100;

struct XmlText {
  const std::string& text;
  const std::string& name;

  /// Teuchos keeps no positions, so this gives the first line that has the value or the tag.
  [[noreturn]] void failAt(const std::string& word, const std::string& complaint) const {
    const std::size_t at = std::min(
        {text.find('"' + word + '"'), text.find('\'' + word + '\''), text.find('<' + word)});
    if (at == std::string::npos) throw InputError(name + ": " + complaint);
    const auto line = 1 + std::count(text.data(), text.data() + at, '\n');
    throw InputError(name + ":" + std::to_string(line) + ": " + complaint);
  }

  void requireCase(const std::string& word, std::initializer_list<const char*> known) const {
    for (const char* right : known) {
      if (word == right || strcasecmp(word.c_str(), right) != 0) continue;
      failAt(word,
             std::string("XML is case-sensitive; write \"") + right + "\" for \"" + word + '"');
    }
  }

  /// Teuchos reads as much of a number as it can, which turns "0,5" into 0 without a word.
  template <class Number>
  void requireNumber(const std::string& value, const std::string& complaint) const {
    std::istringstream in(value);
    Number number{};
    if (char rest = 0; in >> number && !(in >> rest)) return;
    const bool hasComma = value.find(',') != std::string::npos;
    failAt(value,
           '"' + value + "\" " +
               (hasComma ? "has a comma; write numbers with a decimal point and no separators"
                         : complaint));
  }

  void requireCleanEntries(const Teuchos::XMLObject& node, int depth) const {
    requireCase(node.getTag(), {"Parameter", "ParameterList"});
    if (depth > kDeepestXmlList && node.numChildren() > 0) {
      throw InputError(name + ": lists are nested more than 100 deep; flatten them");
    }
    if (node.hasAttribute("type") && node.hasAttribute("value")) {
      const std::string& type = node.getAttribute("type");
      const std::string& value = node.getAttribute("value");
      requireCase(type, {"bool", "double", "int", "string"});
      if (type == "int") {
        requireNumber<int>(value, "is no int; write a whole number, or use type=\"double\"");
      } else if (type == "double" || type == "float") {
        requireNumber<double>(value, "is not a finite number; write one such as -1.5e3");
      }
    }
    for (int i = 0; i < node.numChildren(); ++i) requireCleanEntries(node.getChild(i), depth + 1);
  }
};

/// The list of ours or of MueLu in the first Stratimikos deck that has one, at any depth.
const Teuchos::ParameterList* multigridListIn(const Teuchos::ParameterList& list) {
  if (list.isSublist("Preconditioner Types")) {
    const Teuchos::ParameterList& types = list.sublist("Preconditioner Types");
    const bool isChosen = list.isType<std::string>("Preconditioner Type");
    const std::string chosen = isChosen ? list.get<std::string>("Preconditioner Type") : "";
    for (const std::string& name : {chosen, std::string("MueLuAMGe"), std::string("MueLu")}) {
      if (name.rfind("MueLu", 0) == 0 && types.isSublist(name)) return &types.sublist(name);
    }
  }
  for (const auto& entry : list) {
    if (!entry.second.isList()) continue;
    if (const auto* found = multigridListIn(list.sublist(entry.first))) return found;
  }
  return nullptr;
}

}  // namespace

Teuchos::ParameterList parametersFromXml(const std::string& text, const std::string& name) {
  if (std::count(text.begin(), text.end(), '<') > kMostXmlTags) {
    throw InputError(name +
                     ": an XML file may have at most 20,000 tags; give only the solver's list");
  }
  try {
    const Teuchos::XMLObject root = Teuchos::StringInputSource(text).getObject();
    XmlText{text, name}.requireCleanEntries(root, 1);
    const Teuchos::ParameterList list = Teuchos::XMLParameterListReader().toParameterList(root);
    const Teuchos::ParameterList* nested = multigridListIn(list);
    return nested != nullptr ? *nested : list;
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(name + " is no parameter list in XML: " + withoutThrowSite(error.what()));
  }
}

}  // namespace MueLuAMGe
