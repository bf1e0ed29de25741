#include "io/OutputFile.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>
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

struct TemporaryFile {
  fs::path name;
  ~TemporaryFile() { std::remove(name.c_str()); }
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

/// Fills a new file beside the target, which it then replaces, or else is removed.
void fillBeside(const std::string& path, const std::function<void(std::ostream&)>& write,
                bool replaces) {
  std::error_code error;
  fs::path target = fs::weakly_canonical(path, error);  // writes through a link, and keeps the link
  if (error) target = path;
  const fs::file_status old = fs::status(target, error);
  if (fs::exists(old) && !std::ofstream(target, std::ios::app)) failToWrite(path);
  const TemporaryFile temporary{target.parent_path() /
                                (".amge-" + std::to_string(std::random_device()()) + ".tmp")};
  fillFile(temporary.name, path, write);
  if (fs::exists(old)) fs::permissions(temporary.name, old.permissions(), error);
  if (replaces && std::rename(temporary.name.c_str(), target.c_str()) != 0) failToWrite(path);
}

}  // namespace

void writeFile(const std::string& path, const std::function<void(std::ostream&)>& write) {
  isDeviceOrPipe(path) ? fillFile(path, path, write) : fillBeside(path, write, /*replaces=*/true);
}

void requireWritable(const std::string& path) {
  const auto nothing = [](std::ostream&) {};
  if (!isDeviceOrPipe(path)) fillBeside(path, nothing, /*replaces=*/false);
}

std::string formatNumber(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace MueLuAMGe
