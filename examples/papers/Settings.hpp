#pragma once

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"

namespace MueLuAMGe::Papers {

/// Each as "option=value".
using Settings = std::vector<std::string>;

inline Teuchos::ParameterList changed(Teuchos::ParameterList parameters, const Settings& settings) {
  for (const std::string& setting : settings) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos) throw InputError("write \"" + setting + "\" as option=value");
    setOption(parameters, setting.substr(0, equals), setting.substr(equals + 1));
  }
  return parameters;
}

}  // namespace MueLuAMGe::Papers
