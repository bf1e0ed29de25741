#pragma once

#include <cstddef>
#include <memory>
#include <string>

struct gzFile_s;

namespace MueLuAMGe {

/// The content of a file, a pipe or, for "-", the standard input. It is read only once, and
/// unpacked if gzip has compressed it. Throws InputError.
class FileBytes {
 public:
  explicit FileBytes(std::string path);

  /// Enough to recognize a format, so that a large file of another kind is refused unread.
  const std::string& head() const { return bytes_; }
  /// Whether opening the path again would give the same content.
  bool isPlainFile() const;
  /// All of it, or a start of at least `enough` bytes. Can be called once.
  std::string take(std::size_t enough = std::string::npos);

 private:
  void readChunk();

  std::string path_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  std::string bytes_;
};

inline std::string readBytes(const std::string& path) { return FileBytes(path).take(); }

}  // namespace MueLuAMGe
