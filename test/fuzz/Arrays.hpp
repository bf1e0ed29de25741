#pragma once

#include <unistd.h>

#include <filesystem>
#include <string>
#include <vector>

#include "io/numpy/ZipArchive.hpp"

/// Zips .npy files that follow one another, since few mutations of a zip file would get past its
/// checksums to our own code. The path is empty if there are fewer than two.
inline std::string zipArrays(const std::string& bytes, const std::vector<std::string>& names) {
  static const struct Scratch {
    std::string path =
        std::filesystem::temp_directory_path() / ("amge-fuzz-" + std::to_string(getpid()) + ".npz");
    ~Scratch() { unlink(path.c_str()); }
  } scratch;
  std::vector<MueLuAMGe::ZipMember> members;
  for (std::size_t first = 0; first < bytes.size() && members.size() < names.size();) {
    const std::size_t next = bytes.find(MueLuAMGe::kNpyMagic, first + 1);
    members.push_back({names[members.size()] + ".npy", bytes.substr(first, next - first)});
    first = next;
  }
  if (members.size() < 2) return "";
  MueLuAMGe::writeZip(scratch.path, members);
  return scratch.path;
}
