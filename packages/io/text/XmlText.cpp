#include "io/text/XmlText.hpp"

#include <algorithm>

#include "MueLuAMGe/Error.hpp"
#include "io/FileBytes.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

std::string declaredEncoding(std::string_view declaration) {
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return "utf-8";
  const std::string_view rest = declaration.substr(open + 1);
  return lowerCase(rest.substr(0, rest.find_first_of("\"'")));
}

std::string withUnixLineEnds(std::string_view text) {
  std::string result;
  for (Scanner scanner(text, ""); !scanner.rest().empty();) {
    result.append(scanner.restOfLine()) += '\n';
  }
  return result;
}

/// The position of the '>' that closes the tag, comment or instruction at `open`.
std::size_t endOfTag(std::string_view text, std::size_t open) {
  if (text.compare(open, 4, "<!--") == 0) return text.find('>', text.find("-->", open + 4));
  std::size_t end = text.find_first_of("\"'>", open);
  while (end != std::string_view::npos && text[end] != '>') {
    end = text.find(text[end], end + 1);
    if (end != std::string_view::npos) end = text.find_first_of("\"'>", end + 1);
  }
  return end;
}

/// Teuchos converts lists recursively, so deep nesting would overflow the stack.
void requireShallow(std::string_view text, const std::string& path) {
  int depth = 0;
  for (std::size_t open = text.find('<'); open != std::string_view::npos;) {
    const std::size_t end = endOfTag(text, open);
    if (end == std::string_view::npos)
      failAtLine(path, text, open, "a tag or comment never ends; check its quotes");
    const char kind = text[open + 1];
    if (kind == '/') depth = std::max(depth - 1, 0);
    if (kind != '/' && kind != '!' && kind != '?' && text[end - 1] != '/') ++depth;
    if (depth > kMaxXmlDepth) {
      failAtLine(
          path, text, open,
          "lists are nested more than " + std::to_string(kMaxXmlDepth) + " deep; flatten them");
    }
    open = text.find('<', end);
  }
}

}  // namespace

std::string decodeXml(const std::string& bytes, const std::string& name) {
  if (bytes.size() > kMaxXmlBytes) {
    throw InputError(name + ": an XML file may have at most 16 MB; give only the solver's list");
  }
  std::string text = decodeText(bytes, name);
  const bool isMarked = text != bytes;  // the mark outranks a declaration that an editor left stale
  const std::size_t open = text.find_first_not_of(" \t\r\n");
  const std::size_t close = text.find("?>");
  if (close != std::string::npos && text.compare(open, 5, "<?xml") == 0) {
    const std::string encoding = declaredEncoding(std::string_view(text).substr(0, close));
    for (std::size_t i = open; i < close + 2; ++i) {
      if (text[i] != '\n' && text[i] != '\r') text[i] = ' ';
    }
    if (!isMarked && encoding.compare(0, 3, "utf") != 0) text = convertToUtf8(text, encoding, name);
  }
  text = withUnixLineEnds(text);
  requireShallow(text, name);
  return text;
}

std::string readXmlText(const std::string& path) {
  return decodeXml(readBytes(path, kMaxXmlBytes + 1), path);
}

}  // namespace MueLuAMGe
