#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace MueLuAMGe {

/// The content of a file, a pipe or, for "-", the standard input. It is read only once, and
/// unpacked if gzip has compressed it. Throws InputError.
class FileBytes {
 public:
  explicit FileBytes(std::string path);

  /// Enough to recognize a format, so that a large file of another kind is refused unread.
  const std::string& head() const { return head_; }
  /// Whether opening the path again would give the same content.
  bool isPlainFile() const { return isRegular_ && !isPacked_; }
  /// The first `limit` bytes, or all of them. Can be called once.
  std::string take(std::size_t limit = std::string::npos);

 private:
  void readUpTo(std::size_t size);

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  bool isRegular_ = false;
  bool isPacked_ = false;
  std::size_t fileSize_ = 0;  ///< of a regular file
  std::string stored_;
  std::string head_;
};

inline std::string readBytes(const std::string& path, std::size_t limit = std::string::npos) {
  return FileBytes(path).take(limit);
}

/// The first `limit` bytes that gzip data holds. Their number is checked against the limit on
/// memory before any is taken.
std::string gunzip(std::string_view packed, const std::string& name,
                   std::size_t limit = std::string::npos);

}  // namespace MueLuAMGe
