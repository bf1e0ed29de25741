#pragma once

// The one place where files become text.

#include <string>
#include <string_view>
#include <vector>

namespace MueLuAMGe {

/// Drops a byte-order mark, and turns what it marks as UTF-16 into UTF-8. Other bytes stay as they
/// are, so binary data after a text header survives.
std::string decodeText(std::string bytes, const std::string& name);

/// Keeps valid UTF-8, and shows control characters and all other bytes as \xNN.
std::string printable(std::string_view text);

/// A short, printable excerpt in quotes, for messages.
std::string quote(std::string_view text);

/// The first few items, printable and with commas between them, for messages.
std::string listed(const std::vector<std::string>& items);

/// Text that stays text inside an XML element or attribute.
std::string escapeXml(std::string_view text);

inline bool startsWith(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

/// Of ASCII letters, whatever the locale.
std::string lowerCase(std::string_view text);

}  // namespace MueLuAMGe
