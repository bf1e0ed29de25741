#pragma once

namespace MueLuAMGe {

/// A level that holds an int of this name gets an IndefiniteSystem, with that many layers of
/// isolated nodes. Factories set it when they declare their input, before any is built.
constexpr const char* kIndefiniteMark = "MueLuAMGe indefinite";

}  // namespace MueLuAMGe
