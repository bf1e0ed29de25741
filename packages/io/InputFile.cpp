#include "io/InputFile.hpp"

#include "MueLuAMGe/Error.hpp"
#include "io/ElementFile.hpp"
#include "io/FileBytes.hpp"
#include "io/matrices/AbaqusMatrix.hpp"
#include "io/matrices/MatrixMarket.hpp"
#include "io/matrices/RutherfordBoeing.hpp"
#include "io/matrices/SciPyMatrix.hpp"
#include "io/meshes/AbaqusMesh.hpp"
#include "io/meshes/Exodus.hpp"
#include "io/meshes/Gmsh.hpp"
#include "io/meshes/NetCdf.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/Spreadsheet.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

bool isZip(std::string_view head) {
  return startsWith(head, "PK\3\4") || startsWith(head, "PK\5\6");
}

/// Refuses what holds no input of any kind as it stands.
void requireOpenContent(const std::string& path, std::string_view head, const std::string& wanted) {
  if (trimmed(head).empty()) throw InputError(path + ": the file is empty; give " + wanted);
  constexpr std::size_t kTarMagicAt = 257;
  if (head.find('\0') < kTarMagicAt && head.find("ustar") == kTarMagicAt) {
    throw InputError(path + ": this is a tar archive; unpack it, and give the file that it holds");
  }
  for (const auto& [magic, tool] :
       {std::pair("BZh", "bzip2"), std::pair("\xFD\x37zXZ", "xz"),
        std::pair("\x28\xB5\x2F\xFD", "zstd"), std::pair("\x1F\x8B", "gzip")}) {
    if (!startsWith(head, magic)) continue;
    throw InputError(path + ": the content is compressed with " + tool +
                     "; unpack it first, or pipe it in with " + tool + " -dc and name the file -");
  }
}

[[noreturn]] void refuseFormat(const std::string& path, std::string_view head,
                               const std::string& wanted) {
  std::string found = quote(Scanner(head, "").nextLine());
  if (startsWith(head, kNpyMagic)) found = "a single NumPy array";
  if (isZip(head)) found = "a zip archive, such as .npz, .xlsx or .ods";
  throw InputError(path + ":1: the format is not recognized (found " + found + "); give " + wanted);
}

InputFile readArchive(const std::string& path, FileBytes& file) {
  const ZipArchive archive(path, file);
  Notes notes;
  if (isSciPyMatrix(archive)) return {"SciPy matrix", readSciPyMatrix(archive, notes), notes};
  return {"element file", readElementFile(archive, notes), notes};
}

}  // namespace

InputFile readInputFile(const std::string& path) {
  const std::string wanted =
      "an element file (.npz), a matrix (Matrix Market, Rutherford-Boeing, SciPy, Abaqus) or a "
      "mesh (Gmsh, Exodus II, Abaqus)";
  FileBytes file(path);
  requireOpenContent(path, file.head(), wanted);
  if (isZip(file.head())) return readArchive(path, file);
  Notes notes;  // braces evaluate from left to right, so the parser fills them before the copy
  if (looksLikeNetCdf(file.head())) {
    return {"Exodus II", parseExodus(file.take(), path, notes), notes};
  }
  const std::string head = decodeText(file.head(), path);
  const auto text = [&] { return decodeText(file.take(), path); };
  if (looksLikeMatrixMarket(head)) return {"Matrix Market", parseMatrixMarket(text(), path), notes};
  if (looksLikeGmsh(head)) return {"Gmsh", parseGmsh(text(), path, notes), notes};
  if (looksLikeRutherfordBoeing(head)) {
    return {"Rutherford-Boeing", parseRutherfordBoeing(text(), path), notes};
  }
  if (looksLikeAbaqusMatrix(head)) {
    return {"Abaqus matrix", parseAbaqusMatrix(text(), path, notes), notes};
  }
  if (looksLikeAbaqusMesh(head)) {
    return {"Abaqus input", parseAbaqusMesh(text(), path, readIncludedFile, notes), notes};
  }
  refuseFormat(path, head, wanted);
}

DenseTable readTableFile(const std::string& path, std::size_t unknowns, Notes& notes) {
  const std::string wanted = "a .npy, Matrix Market, text or CSV file";
  FileBytes file(path);
  requireOpenContent(path, file.head(), wanted);
  if (startsWith(file.head(), kNpyMagic)) return parseNpy(file.take(), path);
  const std::string head = decodeText(file.head(), path);
  if (isZip(head) || head.find('\0') != std::string::npos) refuseFormat(path, head, wanted);
  const std::string text = decodeText(file.take(), path);
  if (looksLikeMatrixMarket(head)) return parseMatrixMarketTable(text, path, unknowns);
  return parseSpreadsheet(text, path, unknowns, notes);
}

}  // namespace MueLuAMGe
