#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "MueLuAMGe/Error.hpp"

/// Each target defines this. It may throw InputError; anything else is a finding.
void parseFuzzInput(const std::string& bytes);

// NOLINTNEXTLINE(readability-identifier-naming, misc-definitions-in-headers): libFuzzer's entry
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    parseFuzzInput(std::string(data, data + size));
  } catch (const MueLuAMGe::InputError&) {
    return 0;
  }
  return 0;
}
