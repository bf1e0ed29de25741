#include "io/OutputFile.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <random>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failToWrite(const std::string& path) {
  throw InputError("cannot write " + path + ": " + std::strerror(errno) +
                   "; check the folder, its permissions and the free space");
}

bool isDeviceOrPipe(const std::string& path) {
  std::error_code ignored;
  return fs::is_other(fs::status(path, ignored));
}

/// A new file beside the target, which is removed unless it is committed.
class TemporaryFile {
 public:
  explicit TemporaryFile(const std::string& path) : given_(path) {
    std::error_code error;
    target_ = fs::weakly_canonical(path, error);  // writes through a link, and keeps the link
    if (error) target_ = path;
    if (fs::is_directory(target_, error)) {
      errno = EISDIR;
      failToWrite(given_);
    }
    if (fs::exists(target_, error) && access(target_.c_str(), W_OK) != 0) failToWrite(given_);
    name_ = target_.parent_path() / (".amge-" + std::to_string(std::random_device()()) + ".tmp");
    descriptor_ = open(name_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0) failToWrite(given_);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    close(descriptor_);
    if (!committed_) unlink(name_.c_str());
  }

  const fs::path& name() const { return name_; }

  void commit() {
    std::error_code absent;
    const fs::file_status old = fs::status(target_, absent);
    if (!absent) fs::permissions(name_, old.permissions(), absent);
    if (fsync(descriptor_) != 0 || rename(name_.c_str(), target_.c_str()) != 0) failToWrite(given_);
    committed_ = true;
  }

 private:
  std::string given_;
  fs::path target_;
  fs::path name_;
  int descriptor_ = -1;
  bool committed_ = false;
};

void fillFile(const fs::path& file, const std::string& shownName,
              const std::function<void(std::ostream&)>& write) {
  std::ofstream out(file, std::ios::binary);
  if (!out) failToWrite(shownName);
  out.imbue(std::locale::classic());
  write(out);
  out.close();
  if (!out) failToWrite(shownName);
}

}  // namespace

void writeFile(const std::string& path, const std::function<void(std::ostream&)>& write) {
  if (isDeviceOrPipe(path)) {
    fillFile(path, path, write);
    return;
  }
  TemporaryFile temporary(path);
  fillFile(temporary.name(), path, write);
  temporary.commit();
}

void requireWritable(const std::string& path) {
  if (!isDeviceOrPipe(path)) const TemporaryFile probe(path);
}

std::string formatNumber(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace MueLuAMGe
