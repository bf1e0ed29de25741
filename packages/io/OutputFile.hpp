#pragma once

#include <functional>
#include <ostream>
#include <string>

namespace MueLuAMGe {

/// Lets `write` fill a temporary file, and renames it to `path` once it is complete, so that a
/// failure leaves an existing file as it was. Devices and pipes are written directly.
void writeFile(const std::string& path, const std::function<void(std::ostream&)>& write);

/// Throws InputError now if writeFile could not create `path` later. Leaves nothing behind.
void requireWritable(const std::string& path);

/// The shortest text that reads back as the same number, whatever the locale.
std::string formatNumber(double value);

}  // namespace MueLuAMGe
