#include "options/Options.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>
#include <sstream>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

std::string lowerCase(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

/// Edits to turn a into b.
int editDistance(const std::string& a, const std::string& b) {
  std::vector<int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    int diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const int replaced = diagonal + (c == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string textOf(const Teuchos::ParameterEntry& entry) {
  if (entry.isType<bool>()) return Teuchos::getValue<bool>(entry) ? "true" : "false";
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(std::numeric_limits<double>::digits10);
  text << entry.getAny(false);
  return text.str();
}

}  // namespace

std::string Option::expectation() const {
  if (std::holds_alternative<bool>(fallback)) return "true or false";
  std::ostringstream text;
  if (std::holds_alternative<std::string>(fallback)) {
    for (const std::string& choice : choices)
      text << (text.tellp() > 0 ? ", " : "one of ") << choice;
    return choices.empty() ? "text" : text.str();
  }
  text << (std::holds_alternative<int>(fallback) ? "a whole number" : "a number");
  if (std::isfinite(least)) text << " from " << least;
  if (std::isfinite(most)) text << " to " << most;
  return text.str();
}

Teuchos::ParameterEntry Option::check(const Teuchos::ParameterEntry& given) const {
  const std::string text = textOf(given);
  if (std::holds_alternative<std::string>(fallback)) {
    if (choices.empty()) return Teuchos::ParameterEntry(text);
    for (const std::string& choice : choices) {
      if (lowerCase(choice) == lowerCase(text)) return Teuchos::ParameterEntry(choice);
    }
  } else if (std::holds_alternative<bool>(fallback)) {
    if (lowerCase(text) == "true" || lowerCase(text) == "false") {
      return Teuchos::ParameterEntry(lowerCase(text) == "true");
    }
  } else {
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double number = 0;
    if (stream >> number && (stream >> std::ws).eof() && number >= least && number <= most) {
      if (std::holds_alternative<double>(fallback)) return Teuchos::ParameterEntry(number);
      if (number == std::floor(number) && std::abs(number) <= std::numeric_limits<int>::max()) {
        return Teuchos::ParameterEntry(static_cast<int>(number));
      }
    }
  }
  throw InputError("option \"" + name + "\" is \"" + text + "\", but must be " + expectation());
}

Teuchos::ParameterEntry Option::fallbackEntry() const {
  return std::visit(
      [&](const auto& value) { return Teuchos::ParameterEntry(value, false, false, meaning); },
      fallback);
}

std::vector<Option> FactoryDescription::listedOptions() const {
  std::vector<Option> all = options;
  all.insert(all.end(), forwarded.begin(), forwarded.end());
  return all;
}

const FactoryDescription* findFactory(const std::string& name) {
  if (name == "DenseSolverFactory") return findFactory(kDirectSolverFactory);
  for (const FactoryDescription& factory : factoryDescriptions()) {
    if (factory.name == name) return &factory;
  }
  return nullptr;
}

const Option* findOption(const std::vector<Option>& options, const std::string& name) {
  for (const Option& option : options) {
    if (option.name == name) return &option;
  }
  return nullptr;
}

void refuseName(const std::string& kind, const std::string& name,
                const std::vector<std::string>& valid, const std::string& where) {
  // A name that contains the given one is nearer than any other: users leave out prefixes.
  const auto distance = [&](const std::string& candidate) {
    return std::make_pair(lowerCase(candidate).find(lowerCase(name)) == std::string::npos,
                          editDistance(lowerCase(name), lowerCase(candidate)));
  };
  const auto nearest =
      std::min_element(valid.begin(), valid.end(),
                       [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  throw InputError("unknown " + kind + " \"" + name + "\"" + (where.empty() ? "" : " " + where) +
                   (nearest == valid.end() ? "" : "; did you mean \"" + *nearest + "\"?"));
}

}  // namespace MueLuAMGe
