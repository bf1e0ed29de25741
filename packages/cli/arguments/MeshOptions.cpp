#include "cli/arguments/MeshOptions.hpp"

#include "MueLuAMGe/Error.hpp"
#include "gallery/mesh/Groups.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe::Cli {
namespace {

void addNamedValue(std::string_view item, const std::string& whole, NamedValues& values) {
  const auto fail = [&](const std::string& complaint) {
    throw InputError("in " + quote(whole) + ", " + complaint);
  };
  const std::size_t equals = item.find('=');
  std::string name = lowerCase(trimmed(item.substr(0, equals)));
  if (name == "e") name = "E";
  if (name.empty() || parseReal(name)) {
    fail("a name is missing; write name=value, with a decimal point and no comma in the value");
  }
  if (values.count(name) > 0) fail(name + " is given twice; drop one");
  std::optional<double>& value = values[name];
  if (equals == std::string_view::npos) return;
  const std::string_view number = trimmed(item.substr(equals + 1));
  value = parseReal(number);
  if (!value) fail(whyNoNumber(number));
}

}  // namespace

GroupValues parseGroupValues(const std::string& text, const Mesh& mesh) {
  if (trimmed(text).empty())
    throw InputError("--fix, --load and --material need a group or values");
  const std::size_t colon = text.rfind(':');
  if (hasGroupNamed(mesh, text) || text.find_first_of(":=") == std::string::npos) return {text, {}};
  GroupValues result{colon == std::string::npos ? "" : text.substr(0, colon), {}};
  for (std::size_t first = colon == std::string::npos ? 0 : colon + 1; first <= text.size();) {
    const std::size_t end = std::min(text.find(',', first), text.size());
    addNamedValue(std::string_view(text).substr(first, end - first), text, result.values);
    first = end + 1;
  }
  return result;
}

}  // namespace MueLuAMGe::Cli
