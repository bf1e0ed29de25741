#include "io/FileBytes.hpp"

#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "MueLuAMGe/Error.hpp"
#include "io/Limits.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::size_t kChunkBytes = 1 << 16;

}  // namespace

// zlib passes on what is not compressed.
FileBytes::FileBytes(std::string path)
    : path_(std::move(path)),
      file_(path_ == "-" ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path_.c_str(), "rb"),
            gzclose) {
  if (!file_) {
    throw InputError("cannot read " + path_ + ": " + std::strerror(errno) +
                     "; check the path and its permissions");
  }
  readChunk();
}

bool FileBytes::isPlainFile() const {
  return path_ != "-" && std::filesystem::is_regular_file(path_) && gzdirect(file_.get()) != 0;
}

void FileBytes::readChunk() {
  const std::size_t known = bytes_.size();
  if (known + kChunkBytes > bytes_.capacity()) {  // a string that grows is held twice
    requireMemory(2.0 * static_cast<double>(known),
                  gzdirect(file_.get()) != 0 ? path_ : path_ + ", once unpacked,");
  }
  bytes_.resize(known + kChunkBytes);
  bytes_.resize(known + gzfread(&bytes_[known], 1, kChunkBytes, file_.get()));
  int status = Z_OK;
  const std::string pathAndCause = gzerror(file_.get(), &status);
  if (status == Z_OK) return;
  throw InputError("cannot read " + pathAndCause +
                   (status == Z_ERRNO
                        ? "; check the path"
                        : "; the gzip data is truncated or damaged, so copy or compress it again"));
}

std::string FileBytes::take(std::size_t enough) {
  if (isPlainFile()) {
    const std::size_t size = std::min<std::size_t>(std::filesystem::file_size(path_), enough);
    requireMemory(static_cast<double>(size), path_);
    bytes_.reserve(size + kChunkBytes);
  }
  while (bytes_.size() < enough && gzeof(file_.get()) == 0) readChunk();
  return std::move(bytes_);
}

}  // namespace MueLuAMGe
