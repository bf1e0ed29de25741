#include "io/text/Text.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <system_error>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

std::string escaped(char byte) {
  constexpr std::string_view kHex = "0123456789abcdef";
  const auto code = static_cast<unsigned char>(byte);
  return {'\\', 'x', kHex[code / 16], kHex[code % 16]};
}

/// Where a unit of so many bytes is not valid in the encoding, its bytes become escapes.
std::string inUtf8(std::string_view bytes, const char* encoding, std::size_t unit) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw std::system_error(errno, std::generic_category(), std::string("iconv from ") + encoding);
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 4096> buffer{};
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const bool isStuck =
        iconv(opened, &in, &left, &out, &room) == std::string::npos && errno != E2BIG;
    text.append(buffer.data(), out);
    for (std::size_t i = 0; isStuck && i < unit && left > 0; ++i, --left) text += escaped(*in++);
  }
  return text;
}

}  // namespace

std::string decodeText(std::string bytes, const std::string& name) {
  if (startsWith(bytes, "\xFF\xFE") || startsWith(bytes, "\xFE\xFF")) {
    bytes = inUtf8(bytes, "UTF-16", 2);
  }
  std::size_t marks = 0;
  while (bytes.compare(marks, kUtf8Mark.size(), kUtf8Mark) == 0) marks += kUtf8Mark.size();
  bytes.erase(0, marks);
  if (bytes.substr(0, 2).find('\0') == std::string::npos) return bytes;
  throw InputError(name +
                   ": the file is binary, or UTF-32, or UTF-16 without a byte-order mark; save "
                   "text as UTF-8");
}

std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool isControl = static_cast<unsigned char>(text[i]) < ' ' || text[i] == '\x7F' ||
                           (text[i] == '\xC2' && text.substr(i, 2) < "\xC2\xA0");
    shown += isControl ? escaped(text[i]) : std::string(1, text[i]);
  }
  return inUtf8(shown, "UTF-8", 1);
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  return '"' + printable(text.substr(0, kLongest)) + (text.size() > kLongest ? "...\"" : "\"");
}

std::string listed(const std::vector<std::string>& items) {
  constexpr std::size_t kLongest = 600;
  std::string list;
  for (const std::string& item : items) {
    if (list.size() > kLongest) return list + ", ...";
    list += (list.empty() ? "" : ", ") + printable(item.substr(0, kLongest));
  }
  return list;
}

std::string escapeXml(std::string_view text) {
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

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

}  // namespace MueLuAMGe
