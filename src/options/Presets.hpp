#pragma once

#include <vector>

namespace MueLuAMGe {

struct Preset {
  const char* name;
  const char* xml;
};

/// The files of src/presets, which the build compiles in. The first is the default.
const std::vector<Preset>& presets();

}  // namespace MueLuAMGe
