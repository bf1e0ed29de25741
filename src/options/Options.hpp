#pragma once

// The one definition of every factory and option. Validation, `--set` and the reference page
// all come from here.

#include <Teuchos_ParameterList.hpp>
#include <algorithm>
#include <limits>
#include <string>
#include <variant>
#include <vector>

namespace MueLuAMGe {

struct Option {
  using Value = std::variant<bool, int, double, std::string>;

  std::string name;
  Value fallback;
  std::string meaning;
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  std::vector<std::string> choices = {};

  /// The entry with this option's type. It may be given as text, or as an int for a double.
  /// Throws InputError if it does not fit.
  Teuchos::ParameterEntry check(const Teuchos::ParameterEntry& given) const;

  Teuchos::ParameterEntry fallbackEntry() const;

  /// The values that it takes, in words.
  std::string expectation() const;
};

struct FactoryDescription {
  std::string name;
  std::string purpose;
  std::vector<std::string> inputs;  ///< parameters that name other factories
  std::vector<std::string> outputs;
  std::vector<Option> options;
  /// Options of NodeBlockFactory that a list may also write in this factory's sublist.
  std::vector<Option> forwarded = {};

  bool makes(const std::string& output) const {
    return std::count(outputs.begin(), outputs.end(), output) > 0;
  }
  /// All that its sublist may hold.
  std::vector<Option> listedOptions() const;
};

// The factories that others single out.
constexpr const char* kNodeBlockFactory = "NodeBlockFactory";
constexpr const char* kPlainAggregates = "agglomeration: try plain";
constexpr const char* kAgglomerationFactory = "ElementAgglomerationFactory";
constexpr const char* kDirectSolverFactory = "DirectSolverFactory";

const std::vector<FactoryDescription>& factoryDescriptions();

/// Null if the name is none of ours.
const FactoryDescription* findFactory(const std::string& name);

/// The entries of a factory list's "Hierarchy" that MueLu reads.
const std::vector<Option>& hierarchyOptions();

constexpr const char* kAutomatic = "coarse: automatic";
constexpr const char* kCorrectionScaling = "coarse grid correction scaling factor";
constexpr const char* kMovesRows = "repartition: finest level";
constexpr const char* kKCycle = "K-cycle";

const Option* findOption(const std::vector<Option>& options, const std::string& name);

/// Throws InputError: "unknown <kind> <name> <where>; did you mean <nearest valid name>?"
[[noreturn]] void refuseName(const std::string& kind, const std::string& name,
                             const std::vector<std::string>& valid, const std::string& where = "");

}  // namespace MueLuAMGe
