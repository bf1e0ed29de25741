// Prints docs/reference/options.md from the option table. Given that file, checks it instead.

#include <fstream>
#include <iostream>
#include <sstream>

#include "options/Options.hpp"

namespace {

void writeTable(std::ostream& page, const std::vector<MueLuAMGe::Option>& options) {
  if (options.empty()) return;
  page << "\n| Option | Default | Values | Meaning |\n|---|---|---|---|\n";
  for (const MueLuAMGe::Option& option : options) {
    page << "| `" << option.name << "` | ";
    std::visit([&](const auto& value) { page << std::boolalpha << value; }, option.fallback);
    page << " | " << option.expectation() << " | " << option.meaning << " |\n";
  }
}

std::string referencePage() {
  std::ostringstream page;
  page << "# Options\n\n"
          "<!-- Generated from src/options: build/bin/option_reference > "
          "docs/reference/options.md -->\n\n"
          "Set an option in its factory's sublist of a factory list, at the top of an easy-syntax "
          "list,\n"
          "with `MueLuAMGe::setOption`, or with `amge solve --set \"name=value\"`. A method's\n"
          "[preset](../../src/presets) may differ from the defaults below. Inputs are parameters "
          "that "
          "name\n"
          "another factory.\n";
  for (const MueLuAMGe::FactoryDescription& factory : MueLuAMGe::factoryDescriptions()) {
    page << "\n## " << factory.name << "\n\n" << factory.purpose << "\n\nInputs:";
    for (const std::string& input : factory.inputs)
      page << " `" << input << (input == factory.inputs.back() ? "`.\n" : "`,");
    page << "\nInputs that need no wiring:";
    for (const std::string& input : factory.derivedInputs)
      page << " `" << input << (input == factory.derivedInputs.back() ? "`.\n" : "`,");
    writeTable(page, factory.options);
  }
  page << "\n## Hierarchy\n\nMueLu's other entries of this sublist keep their meaning.\n";
  writeTable(page, MueLuAMGe::hierarchyOptions());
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
