#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/FileBytes.hpp"
#include "io/Notes.hpp"
#include "io/numpy/Npy.hpp"

struct zip;

namespace MueLuAMGe {

/// A zip file that is open for reading.
class ZipArchive {
 public:
  /// Only one that has come through a pipe or gzip is held in memory.
  ZipArchive(std::string path, FileBytes& file);
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;

  const std::string& name() const { return path_; }
  std::vector<std::string> members() const;
  bool contains(const std::string& member) const;
  /// The stream must not outlive the archive. Its last read verifies the member's checksum.
  ByteStream open(const std::string& member) const;

 private:
  std::string path_;
  std::string bytes_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

// Its arrays, as numpy.savez names them.
std::optional<NpyReader> optionalArray(const ZipArchive& archive, const std::string& name);

/// If it is missing, the error lists what is there, and ends with the remedy.
NpyReader requiredArray(const ZipArchive& archive, const std::string& name,
                        const std::string& remedy);

/// Names the arrays that are none of the known ones.
void noteUnknownArrays(const ZipArchive& archive, const std::vector<std::string>& known,
                       const std::string& remedy, Notes& notes);

struct ZipMember {
  std::string name;
  std::string bytes;
};

/// Writes an uncompressed zip file. A failure leaves an existing file as it was.
void writeZip(const std::string& path, const std::vector<ZipMember>& members);

}  // namespace MueLuAMGe
