#include "cli/input/ParameterFile.hpp"

#include <Teuchos_StringInputSource.hpp>
#include <Teuchos_XMLObject.hpp>
#include <Teuchos_XMLParameterListReader.hpp>
#include <algorithm>

#include "MueLuAMGe/Error.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/Text.hpp"
#include "io/text/XmlText.hpp"
#include "options/TrilinosMessage.hpp"

namespace MueLuAMGe::Cli {
namespace {

struct XmlFile {
  std::string path;
  std::string text;

  /// Teuchos keeps no positions, so this gives the first line that has the value or the tag.
  [[noreturn]] void failAt(const std::string& word, const std::string& complaint) const {
    const std::size_t at = std::min(
        {text.find('"' + word + '"'), text.find('\'' + word + '\''), text.find('<' + word)});
    if (at != std::string::npos) failAtLine(path, text, at, complaint);
    throw InputError(path + ": " + complaint);
  }
};

void requireCase(const std::string& word, std::initializer_list<std::string> known,
                 const XmlFile& file) {
  for (const std::string& right : known) {
    if (word == right || lowerCase(word) != lowerCase(right)) continue;
    file.failAt(word, "XML is case-sensitive; write " + quote(right) + " for " + quote(word));
  }
}

/// Teuchos reads as much of a number as it can, which turns "0,5" into 0 without a word.
void requireCleanEntries(const Teuchos::XMLObject& node, const XmlFile& file) {
  requireCase(node.getTag(), {"Parameter", "ParameterList"}, file);
  for (int i = 0; i < node.numChildren(); ++i) requireCleanEntries(node.getChild(i), file);
  if (!node.hasAttribute("type") || !node.hasAttribute("value")) return;
  const std::string& type = node.getAttribute("type");
  const std::string& value = node.getAttribute("value");
  requireCase(type, {"bool", "double", "int", "string"}, file);
  if (type == "int" && !parseInteger(trimmed(value))) {
    file.failAt(value, quote(value) + " is no int; write a whole number, or use type=\"double\"");
  }
  const bool isC = value.find_first_of("dD") == std::string::npos;
  if ((type == "double" || type == "float") && !(isC && parseReal(trimmed(value)))) {
    file.failAt(value, whyNoNumber(value));
  }
}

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

Teuchos::ParameterList readParameterFile(const std::string& path) {
  const XmlFile file{path, readXmlText(path)};
  try {
    const Teuchos::XMLObject root = Teuchos::StringInputSource(file.text).getObject();
    requireCleanEntries(root, file);
    const Teuchos::ParameterList list = Teuchos::XMLParameterListReader().toParameterList(root);
    const Teuchos::ParameterList* nested = multigridListIn(list);
    return nested != nullptr ? *nested : list;
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(path + " is no Teuchos parameter list in XML: " +
                     std::string(trimmed(withoutThrowSite(error.what()))));
  }
}

}  // namespace MueLuAMGe::Cli
