#pragma once

#include <string>

namespace MueLuAMGe {

/// Trilinos' messages open with a source location and the failed test, which tell users nothing.
inline std::string withoutThrowSite(const std::string& message) {
  const std::size_t end = message.find("\n\n", message.rfind("Throw test that evaluated to true"));
  return end == std::string::npos ? message : message.substr(end + 2);
}

}  // namespace MueLuAMGe
