#pragma once

// What the readers refuse before they take memory. docs/reference/files.md lists these limits.

#include <cstddef>
#include <string>

#include "problem/Problem.hpp"

namespace MueLuAMGe {

constexpr std::size_t kMaxElementUnknowns = 10'000;
constexpr std::size_t kMaxTableColumns = 10'000;

/// Throws InputError if `bytes` exceed the machine's memory, or the number of megabytes in the
/// environment variable AMGE_MAX_INPUT_MB. The message starts with `what`.
void requireMemory(double bytes, const std::string& what);

/// Throws InputError on a malformed element, or on an unknown that nothing in the problem mentions.
/// The latter also bounds the number of unknowns by the size of the file. Messages count unknowns
/// from `firstNumber`, as the file does.
void requireSoundProblem(const Problem& problem, const std::string& file, int firstNumber);

}  // namespace MueLuAMGe
