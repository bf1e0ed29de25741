#include "cli/input/ParameterFile.hpp"

#include <Teuchos_XMLParameterListWriter.hpp>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/XmlParameters.hpp"
#include "io/FileBytes.hpp"
#include "io/OutputFile.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe::Cli {
namespace {

/// Teuchos' writer adds ids, flags and validators, which a reader does not need.
Teuchos::XMLObject withoutClutter(const Teuchos::XMLObject& whole) {
  Teuchos::XMLObject plain(whole.getTag());
  for (const char* name : {"name", "type", "value"}) {
    if (whole.hasAttribute(name)) plain.addAttribute(name, whole.getAttribute(name));
  }
  if (whole.getWithDefault<std::string>("type", "") == "double")
    plain.addAttribute("value", formatNumber(whole.getRequiredDouble("value")));
  for (int i = 0; i < whole.numChildren(); ++i) {
    if (whole.getChild(i).getTag() != "Validators")
      plain.addChild(withoutClutter(whole.getChild(i)));
  }
  return plain;
}

}  // namespace

Teuchos::ParameterList readParameterFile(const std::string& path) {
  constexpr std::size_t kMostBytes = std::size_t{16} << 20;
  const std::string bytes = FileBytes(path).take(kMostBytes + 1);
  if (bytes.size() <= kMostBytes) return parametersFromXml(decodeText(bytes, path), path);
  throw InputError(path + ": an XML file may have at most 16 MB; give only the solver's list");
}

void printParameters(const Teuchos::ParameterList& list, std::ostream& out) {
  withoutClutter(Teuchos::XMLParameterListWriter().toXML(list)).print(out, 0);
}

}  // namespace MueLuAMGe::Cli
