// Prints docs/reference/options.md from the option table. Given that file, checks it instead.

#include <fstream>
#include <iostream>
#include <map>
#include <regex>
#include <sstream>

#include "options/Options.hpp"

namespace {

std::string listOf(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "`" : ", `") + name + "`";
  return text + ".";
}

/// The default shows the type, so the range will do.
std::string valuesOf(const MueLuAMGe::Option& option) {
  static const std::regex kType(
      "^(one of |a (whole )?number (from (?=.* to ))?|true or false|text)");
  return std::regex_replace(option.expectation(), kType, "");
}

/// An option that several factories have is explained at the first, and only named at the others.
void writeTable(std::ostream& page, const std::vector<MueLuAMGe::Option>& options,
                std::map<std::string, MueLuAMGe::Option::Value>& explained) {
  std::ostringstream rows;
  std::vector<std::string> repeated;
  for (const MueLuAMGe::Option& option : options) {
    const auto [first, isNew] = explained.emplace(option.name, option.fallback);
    if (!isNew && first->second == option.fallback) {
      repeated.push_back(option.name);
      continue;
    }
    rows << "| `" << option.name << "` | ";
    std::visit([&](const auto& value) { rows << std::boolalpha << value; }, option.fallback);
    rows << " | " << valuesOf(option) << " | " << option.meaning << " |\n";
  }
  if (!repeated.empty()) page << " Options as above: " << listOf(repeated);
  page << "\n";
  if (rows.tellp() > 0)
    page << "\n| Option | Default | Values | Meaning |\n|---|---|---|---|\n" << rows.str();
}

std::string referencePage() {
  std::ostringstream page;
  page
      << "# Options\n\n"
         "<!-- Generated from src/options: build/bin/option_reference > "
         "docs/reference/options.md -->\n\n"
         "Set an option with `amge solve --set \"name=value\"`, with `MueLuAMGe::setOption`, at "
         "the "
         "top of an easy list, or in its factory's sublist. A method's [preset](../../src/presets) "
         "may differ from the defaults below. [Wiring the factories](../how-to/factories.md) "
         "explains inputs and the plan.\n";
  std::map<std::string, MueLuAMGe::Option::Value> explained;
  for (const MueLuAMGe::FactoryDescription& factory : MueLuAMGe::factoryDescriptions()) {
    page << "\n## " << factory.name << "\n\n"
         << factory.purpose << "\n\nInputs: " << listOf(factory.inputs)
         << " Outputs: " << listOf(factory.outputs);
    writeTable(page, factory.options, explained);
  }
  page << "\n## Hierarchy\n\nMueLu's other entries of this sublist keep their meaning.";
  writeTable(page, MueLuAMGe::hierarchyOptions(), explained);
  return page.str();
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cout << referencePage();
    return 0;
  }
  std::ostringstream stored;
  stored << std::ifstream(argv[1]).rdbuf();
  if (stored.str() == referencePage()) return 0;
  std::cerr << argv[1] << " is out of date; run " << argv[0] << " > " << argv[1] << "\n";
  return 1;
}
