#pragma once

#include <string>
#include <string_view>

#include "io/text/Text.hpp"

namespace MueLuAMGe {

/// Text that stays text inside an XML element or attribute.
inline std::string escapeXml(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    if (std::string_view("<>&\"'").find(c) == std::string_view::npos) {
      escaped += c;
    } else {
      escaped += "&#" + std::to_string(static_cast<int>(c)) + ";";
    }
  }
  return escaped;
}

}  // namespace MueLuAMGe
