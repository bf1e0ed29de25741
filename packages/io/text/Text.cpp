#include "io/text/Text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

/// Every format here starts with ASCII, so zero bytes give away a wide encoding without a mark.
const char* wideEncoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  const bool littleMark = bytes.substr(0, 2) == "\xFF\xFE";
  const std::array<bool, 4> zero{bytes[0] == 0, bytes[1] == 0, bytes[2] == 0, bytes[3] == 0};
  if (zero[0] && zero[1]) return zero[3] ? nullptr : "UTF-32BE";
  if (zero[2] && zero[3] && (littleMark || zero[1])) return "UTF-32LE";
  if (littleMark || (zero[1] && zero[3])) return "UTF-16LE";
  if (bytes.substr(0, 2) == "\xFE\xFF" || (zero[0] && zero[2])) return "UTF-16BE";
  return nullptr;
}

/// The length of the printable UTF-8 character at the front; 0 if there is none.
std::size_t printableLength(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte(i) & 0x3F);
  }
  constexpr std::array<unsigned, 3> kSmallest{0xA0, 0x800, 0x10000};
  const bool isSurrogate = code >= 0xD800 && code < 0xE000;
  return code < kSmallest[length - 2] || code > 0x10FFFF || isSurrogate ? 0 : length;
}

}  // namespace

std::string convertToUtf8(std::string_view bytes, const std::string& encoding,
                          const std::string& name) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError(name + ": the encoding " + quote(encoding) + " is unknown; save it as UTF-8");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  std::array<char, 4096> buffer{};
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const bool stuck =
        iconv(opened, &in, &left, &out, &room) == std::string::npos && errno != E2BIG;
    text.append(buffer.data(), out);
    if (stuck) {
      failAtLine(name, text, text.size(), "this is not valid " + encoding + "; save it as UTF-8");
    }
  }
  return text;
}

std::string decodeText(std::string bytes, const std::string& name) {
  if (const char* encoding = wideEncoding(bytes)) bytes = convertToUtf8(bytes, encoding, name);
  std::size_t marks = 0;
  while (bytes.compare(marks, kUtf8Mark.size(), kUtf8Mark) == 0) marks += kUtf8Mark.size();
  bytes.erase(0, marks);
  return bytes;
}

std::string printable(std::string_view text) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = printableLength(text);
    const auto byte = static_cast<unsigned char>(text[0]);
    if (length == 0) shown += {'\\', 'x', kHex[byte / 16], kHex[byte % 16]};
    shown += text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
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

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

void failAtLine(const std::string& name, std::string_view text, std::size_t position,
                const std::string& complaint) {
  std::size_t line = 1;
  for (std::size_t i = 0; i < position; ++i) {
    const bool startsPair = text[i] == '\r' && i + 1 < text.size() && text[i + 1] == '\n';
    if ((text[i] == '\n' || text[i] == '\r') && !startsPair) ++line;
  }
  throw InputError(name + ":" + std::to_string(line) + ": " + complaint);
}

}  // namespace MueLuAMGe
