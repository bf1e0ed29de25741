#pragma once

// The arrays of a zip archive, as numpy.savez names them.

#include <optional>
#include <string>
#include <vector>

#include "io/Notes.hpp"
#include "io/numpy/ZipArchive.hpp"

namespace MueLuAMGe {

std::optional<NpyReader> optionalArray(const ZipArchive& archive, const std::string& name);

/// If it is missing, the error lists what is there, and ends with the remedy.
NpyReader requiredArray(const ZipArchive& archive, const std::string& name,
                        const std::string& remedy);

/// Where each item starts in the flat array of that name and length, and where the last one ends.
std::vector<std::int64_t> readOffsets(NpyReader& array, std::size_t length,
                                      const std::string& flat);

/// Names the arrays that are none of the known ones.
void noteUnknownArrays(const ZipArchive& archive, const std::vector<std::string>& known,
                       const std::string& remedy, Notes& notes);

}  // namespace MueLuAMGe
