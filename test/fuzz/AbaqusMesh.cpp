// What follows a form feed in the input stands for every included file.

#include "io/meshes/AbaqusMesh.hpp"

#include "Fuzz.hpp"
#include "MeshCheck.hpp"

void parseFuzzInput(const std::string& bytes) {
  const std::size_t split = bytes.find('\f');
  const auto include = [&](const std::string&) {
    return split == std::string::npos ? std::nullopt : std::optional(bytes.substr(split + 1));
  };
  MueLuAMGe::Notes notes;
  MueLuAMGe::looksLikeAbaqusMesh(bytes);
  checkMesh(MueLuAMGe::parseAbaqusMesh(bytes.substr(0, split), "in", include, notes));
}
