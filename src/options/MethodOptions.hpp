#pragma once

// What the further methods add to the option table. An entry with the name of an existing factory
// adds to that one; an option with an existing name adds its choices and its meaning.

#include "options/Options.hpp"

namespace MueLuAMGe {

/// The first choice is the default.
Option choice(const std::string& name, const std::vector<std::string>& choices,
              const std::string& meaning);

Option assembleP();

/// Appends what every factory takes that makes a new coarse space.
std::vector<Option> withProlongatorOptions(std::vector<Option> options, bool repartition = true);

std::vector<FactoryDescription> energyOptions();
std::vector<FactoryDescription> indefiniteOptions();
std::vector<FactoryDescription> alignedOptions();

}  // namespace MueLuAMGe
