#include "io/FileBytes.hpp"

#include <sys/stat.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <vector>

#include "MueLuAMGe/Error.hpp"
#include "io/Limits.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::size_t kHeadBytes = 1 << 16;
constexpr std::size_t kChunkBytes = 1 << 18;
constexpr std::string_view kGzipMagic = "\x1F\x8B";

/// Hands the content to `take` in pieces, until that returns false. Gzip files may be joined end
/// to end, and padded with zeros.
template <class Take>
void inflatePieces(std::string_view packed, const std::string& name, const Take& take) {
  constexpr int kGzipWindow = MAX_WBITS + 16;
  z_stream stream{};
  if (inflateInit2(&stream, kGzipWindow) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  std::vector<char> piece(kHeadBytes);
  for (;;) {
    const std::size_t offered = std::min(packed.size(), kChunkBytes);
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = static_cast<uInt>(piece.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(name + ": the gzip data is truncated or damaged" +
                       (stream.msg != nullptr ? " (" + std::string(stream.msg) + ")" : "") +
                       "; copy or compress the file again");
    }
    packed.remove_prefix(offered - stream.avail_in);
    if (!take(std::string_view(piece.data(), piece.size() - stream.avail_out))) return;
    if (status != Z_STREAM_END) continue;
    if (packed.find_first_not_of('\0') == std::string_view::npos) return;
    inflateReset(&stream);
  }
}

std::FILE* openToRead(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "rb");
  if (file != nullptr) return file;
  throw InputError("cannot read " + path + ": " + std::strerror(errno) +
                   "; check the path and its permissions");
}

int leaveOpen(std::FILE* /*file*/) { return 0; }

}  // namespace

std::string gunzip(std::string_view packed, const std::string& name, std::size_t limit) {
  const std::string what = name + ", once unpacked,";
  std::size_t size = 0;
  inflatePieces(packed, name, [&](std::string_view piece) {
    size = std::min(size + piece.size(), limit);
    requireMemory(static_cast<double>(size), what);
    return size < limit;
  });
  std::string bytes;
  bytes.reserve(size);
  inflatePieces(packed, name, [&](std::string_view piece) {
    bytes += piece.substr(0, size - bytes.size());
    return bytes.size() < size;
  });
  return bytes;
}

FileBytes::FileBytes(std::string path) : path_(std::move(path)), file_(stdin, leaveOpen) {
  if (path_ != "-") file_ = {openToRead(path_), std::fclose};
  struct stat status {};
  isRegular_ = path_ != "-" && fstat(fileno(file_.get()), &status) == 0 && S_ISREG(status.st_mode);
  if (isRegular_) fileSize_ = static_cast<std::size_t>(status.st_size);
  readUpTo(kChunkBytes);
  isPacked_ = startsWith(stored_, kGzipMagic);
  head_ = isPacked_ ? gunzip(stored_, path_, kHeadBytes) : stored_.substr(0, kHeadBytes);
}

void FileBytes::readUpTo(std::size_t size) {
  while (stored_.size() < size && std::feof(file_.get()) == 0) {
    const std::size_t known = stored_.size();
    // A string that grows is held twice while it moves.
    if (known + kChunkBytes > stored_.capacity()) {
      requireMemory(2.0 * static_cast<double>(known), path_);
    }
    stored_.resize(known + kChunkBytes);
    stored_.resize(known + std::fread(&stored_[known], 1, kChunkBytes, file_.get()));
    if (std::ferror(file_.get()) != 0) {
      throw InputError("cannot read " + path_ + ": " + std::strerror(errno) + "; check the path");
    }
  }
}

std::string FileBytes::take(std::size_t limit) {
  const std::size_t wanted = isPacked_ ? std::string::npos : limit;
  const std::size_t expected = std::min(fileSize_, wanted);
  requireMemory(static_cast<double>(expected), path_);
  stored_.reserve(expected + kChunkBytes);
  readUpTo(wanted);
  std::string stored = std::move(stored_);
  if (isPacked_) return gunzip(stored, path_, limit);
  stored.resize(std::min(stored.size(), limit));
  return stored;
}

}  // namespace MueLuAMGe
