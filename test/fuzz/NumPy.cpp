// The input is .npy files one after another. They are zipped here, since few mutations of a zip
// file would get past its checksums to our own code.

#include <unistd.h>

#include <array>
#include <filesystem>

#include "Fuzz.hpp"
#include "io/ElementFile.hpp"
#include "io/Npy.hpp"
#include "io/ZipArchive.hpp"

namespace {

struct ScratchArchive {
  std::string path =
      std::filesystem::temp_directory_path() / ("amge-fuzz-" + std::to_string(getpid()) + ".npz");
  ~ScratchArchive() { unlink(path.c_str()); }
};

}  // namespace

void parseFuzzInput(const std::string& bytes) {
  constexpr std::array kArrays{"element_dofs", "element_matrices", "rhs",      "dirichlet_dofs",
                               "coordinates",  "element_offsets",  "nullspace"};
  std::vector<MueLuAMGe::ZipMember> members;
  for (std::size_t first = 0; first < bytes.size() && members.size() < kArrays.size();) {
    const std::size_t next = bytes.find(MueLuAMGe::kNpyMagic, first + 1);
    members.push_back(
        {std::string(kArrays[members.size()]) + ".npy", bytes.substr(first, next - first)});
    first = next;
  }
  if (members.size() < 2) {
    MueLuAMGe::parseNpy(bytes, "in");
    return;
  }
  static const ScratchArchive archive;
  MueLuAMGe::writeZip(archive.path, members);
  MueLuAMGe::readElementFile(archive.path);
}
