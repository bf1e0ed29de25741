#include "io/numpy/ZipArchive.hpp"

#include <zip.h>

#include <algorithm>
#include <filesystem>
#include <tuple>

#include "MueLuAMGe/Error.hpp"
#include "io/text/Text.hpp"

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
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (archive != nullptr) return archive;
  zip_source_free(source);
  failInZip(path, cause);
}

}  // namespace

ZipArchive::ZipArchive(std::string path, FileBytes& file)
    : path_(std::move(path)),
      bytes_(file.isPlainFile() ? "" : file.take()),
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
  const std::shared_ptr<zip_file_t> file(opened, zip_fclose);
  const auto read = [file, name, left = stat.size](char* into, std::size_t size) mutable {
    left -= size;
    char beyond = 0;  // libzip compares the checksum only when a read meets the end
    if (zip_fread(file.get(), into, size) != static_cast<zip_int64_t>(size) ||
        (left == 0 && zip_fread(file.get(), &beyond, 1) != 0))
      failInZip(name, zip_file_strerror(file.get()));
  };
  return {name, stat.size, read};
}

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
