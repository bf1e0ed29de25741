#pragma once

#include <cstddef>
#include <string>

namespace MueLuAMGe {

constexpr std::size_t kMaxXmlBytes = std::size_t{16} << 20;
constexpr int kMaxXmlDepth = 100;

/// An XML file as UTF-8 with LF line ends, ready for Teuchos' parser. Obeys a byte-order mark or a
/// declared encoding, and enforces the limits above. Lines keep their numbers.
std::string decodeXml(const std::string& bytes, const std::string& name);
std::string readXmlText(const std::string& path);

}  // namespace MueLuAMGe
