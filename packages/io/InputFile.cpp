#include "io/InputFile.hpp"

#include "MueLuAMGe/Error.hpp"
#include "io/ElementFile.hpp"
#include "io/Gmsh.hpp"
#include "io/MatrixMarket.hpp"
#include "io/Npy.hpp"
#include "io/RutherfordBoeing.hpp"
#include "io/Scanner.hpp"
#include "io/Text.hpp"

namespace MueLuAMGe {
namespace {

/// Enough to recognize a format, so that a large file of another kind is refused unread.
constexpr std::size_t kHeadBytes = 1 << 16;

bool startsWith(std::string_view bytes, std::string_view magic) {
  return bytes.substr(0, magic.size()) == magic;
}

bool isZip(std::string_view head) {
  return startsWith(head, "PK\3\4") || startsWith(head, "PK\5\6");
}

std::string readText(const std::string& path) { return decodeText(readBytes(path), path); }

[[noreturn]] void refuseFormat(const std::string& path, std::string_view head,
                               const std::string& wanted) {
  if (trimmed(head).empty()) throw InputError(path + ": the file is empty; give " + wanted);
  if (startsWith(head, "\x1F\x8B") || startsWith(head, "BZh") ||
      startsWith(head,
                 "\xFD"
                 "7zXZ")) {
    throw InputError(path + ": the file is compressed; unpack it first");
  }
  const std::string found =
      startsWith(head, kNpyMagic) ? "a single NumPy array" : quote(Scanner(head, "").nextLine());
  throw InputError(path + ":1: the format is not recognized (found " + found + "); give " + wanted);
}

}  // namespace

InputFile readInputFile(const std::string& path) {
  const std::string bytes = readBytes(path, kHeadBytes);
  if (isZip(bytes)) return {"element file", readElementFile(path)};
  const std::string head = decodeText(bytes, path);
  if (looksLikeMatrixMarket(head))
    return {"Matrix Market", parseMatrixMarket(readText(path), path)};
  if (looksLikeGmsh(head)) return {"Gmsh", parseGmsh(readText(path), path)};
  if (looksLikeRutherfordBoeing(head)) {
    return {"Rutherford-Boeing", parseRutherfordBoeing(readText(path), path)};
  }
  refuseFormat(
      path, head,
      "an element file (.npz), a Matrix Market or Rutherford-Boeing matrix, or a Gmsh mesh");
}

DenseTable readTableFile(const std::string& path, std::size_t maxRows) {
  const std::string bytes = readBytes(path, kHeadBytes);
  if (startsWith(bytes, kNpyMagic)) return parseNpy(readBytes(path), path);
  const std::string head = decodeText(bytes, path);
  if (looksLikeMatrixMarket(head)) return parseMatrixMarketTable(readText(path), path, maxRows);
  refuseFormat(path, head, "a .npy or Matrix Market file");
}

}  // namespace MueLuAMGe
