#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/FileBytes.hpp"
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

struct ZipMember {
  std::string name;
  std::string bytes;
};

/// Writes an uncompressed zip file. A failure leaves an existing file as it was.
void writeZip(const std::string& path, const std::vector<ZipMember>& members);

}  // namespace MueLuAMGe
