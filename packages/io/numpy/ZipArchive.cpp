#include "io/numpy/ZipArchive.hpp"

#include <zip.h>

#include <algorithm>
#include <filesystem>
#include <tuple>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

/// Deflate cannot shrink data further, so a member that claims more is lying about its size.
constexpr double kMaxDeflateRatio = 1032;

[[noreturn]] void failInZip(const std::string& name, const std::string& cause) {
  throw InputError(name + ": the archive is truncated or damaged (" + cause +
                   "); write it again with numpy.savez");
}

/// From the bytes if there are any, and else from the path.
zip* openZip(const std::string& path, const std::string& bytes) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source = bytes.empty()
                             ? zip_source_file_create(path.c_str(), 0, -1, &error)
                             : zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  zip* archive = source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, &error);
  const int code = zip_error_code_zip(&error);
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (archive != nullptr) return archive;
  zip_source_free(source);
  if (code == ZIP_ER_NOENT || code == ZIP_ER_OPEN) {
    throw InputError("cannot read " + path + ": " + cause + "; check the path");
  }
  failInZip(path, cause);
}

/// libzip seeks in the file on every read, so small reads are served from a buffer.
class MemberReader {
 public:
  MemberReader(std::shared_ptr<zip_file_t> file, std::string name, std::size_t size)
      : file_(std::move(file)), name_(std::move(name)), left_(size) {}

  void operator()(char* into, std::size_t size) {
    while (size > 0) {
      if (taken_ == buffer_.size()) refill();
      const std::size_t count = buffer_.copy(into, size, taken_);
      taken_ += count;
      into += count;
      size -= count;
    }
  }

 private:
  void refill() {
    constexpr std::size_t kBufferBytes = std::size_t{1} << 16U;
    if (left_ == 0) failInZip(name_, "it ends early");
    buffer_.resize(std::min(left_, kBufferBytes));
    taken_ = 0;
    left_ -= buffer_.size();
    const auto size = static_cast<zip_int64_t>(buffer_.size());
    char beyond = 0;  // libzip compares the checksum only when a read meets the end
    if (zip_fread(file_.get(), buffer_.data(), size) != size ||
        (left_ == 0 && zip_fread(file_.get(), &beyond, 1) != 0))
      failInZip(name_, zip_file_strerror(file_.get()));
  }

  std::shared_ptr<zip_file_t> file_;
  std::string name_;
  std::size_t left_;  ///< beyond the buffer
  std::string buffer_;
  std::size_t taken_ = 0;
};

}  // namespace

ZipArchive::ZipArchive(const std::string& path) : ZipArchive(path, "") {}

ZipArchive::ZipArchive(std::string name, std::string bytes)
    : path_(std::move(name)),
      bytes_(std::move(bytes)),
      archive_(openZip(path_, bytes_), zip_discard) {}

std::vector<std::string> ZipArchive::members() const {
  std::vector<std::string> names;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
    if (const char* name = zip_get_name(archive_.get(), i, 0)) names.emplace_back(name);
  }
  return names;
}

bool ZipArchive::contains(const std::string& member) const {
  return zip_name_locate(archive_.get(), member.c_str(), 0) >= 0;
}

ByteStream ZipArchive::open(const std::string& member) const {
  const std::string name = path_ + ", " + member;
  zip_stat_t stat;
  if (zip_stat(archive_.get(), member.c_str(), 0, &stat) != 0) {
    failInZip(name, zip_strerror(archive_.get()));
  }
  const double ratio = stat.comp_method == ZIP_CM_STORE ? 1 : kMaxDeflateRatio;
  if (stat.comp_size > (bytes_.empty() ? std::filesystem::file_size(path_) : bytes_.size()) ||
      static_cast<double>(stat.size) > ratio * static_cast<double>(stat.comp_size)) {
    failInZip(name, "it promises " + std::to_string(stat.size) + " bytes");
  }
  zip_file_t* opened = zip_fopen_index(archive_.get(), stat.index, 0);
  if (opened == nullptr) failInZip(name, zip_strerror(archive_.get()));
  return {name, stat.size, MemberReader({opened, zip_fclose}, name, stat.size)};
}

// libzip itself writes to a temporary file and renames it.
void writeZip(const std::string& path, const std::vector<ZipMember>& members) {
  std::unique_ptr<zip, void (*)(zip*)> archive(
      zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr), zip_discard);
  const auto require = [&](bool succeeded) {
    if (succeeded) return;
    throw InputError("cannot write " + path + ": " +
                     (archive ? zip_strerror(archive.get()) : "it is not a regular file") +
                     "; check the folder, its permissions and the free space");
  };
  require(archive != nullptr);
  for (const auto& [name, bytes] : members) {
    zip_source_t* source = zip_source_buffer(archive.get(), bytes.data(), bytes.size(), 0);
    const zip_int64_t index = zip_file_add(archive.get(), name.c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    require(index >= 0 && zip_set_file_compression(archive.get(), index, ZIP_CM_STORE, 0) == 0);
  }
  require(zip_close(archive.get()) == 0);
  std::ignore = archive.release();  // zip_close has freed it
}

}  // namespace MueLuAMGe
