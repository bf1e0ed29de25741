#include "io/numpy/Npz.hpp"

#include <algorithm>

#include "MueLuAMGe/Error.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {

std::optional<NpyReader> optionalArray(const ZipArchive& archive, const std::string& name) {
  if (!archive.contains(name + ".npy")) return std::nullopt;
  return NpyReader(archive.open(name + ".npy"));
}

NpyReader requiredArray(const ZipArchive& archive, const std::string& name,
                        const std::string& remedy) {
  if (auto array = optionalArray(archive, name)) return std::move(*array);
  throw InputError(archive.name() + ": the array " + name +
                   " is missing (found: " + listed(archive.members()) + "); " + remedy);
}

std::vector<std::int64_t> readOffsets(NpyReader& array, std::size_t length,
                                      const std::string& flat) {
  std::vector<std::int64_t> offsets = array.readIndices();
  if (offsets.empty() || offsets.front() != 0 || !std::is_sorted(offsets.begin(), offsets.end()) ||
      offsets.back() != static_cast<std::int64_t>(length)) {
    array.fail("must rise from 0 to " + std::to_string(length) + ", the length of " + flat +
               ", with an entry for each start and one for the end");
  }
  return offsets;
}

void noteUnknownArrays(const ZipArchive& archive, const std::vector<std::string>& known,
                       const std::string& remedy, Notes& notes) {
  std::vector<std::string> unknown;
  for (const std::string& member : archive.members()) {
    const std::string name = member.substr(0, member.rfind(".npy"));
    if (name != member && std::count(known.begin(), known.end(), name) > 0) continue;
    unknown.push_back(quote(name));
  }
  if (unknown.empty()) return;
  notes.push_back("arrays of unknown name are ignored: " + listed(unknown) + "; " + remedy);
}

}  // namespace MueLuAMGe
