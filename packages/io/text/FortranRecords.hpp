#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "io/text/Scanner.hpp"

namespace MueLuAMGe {

/// A format of one repeated field, such as (16I5), (1P,4E20.12) or (1P3D24.16).
struct FortranFormat {
  std::size_t fieldsPerLine = 1;
  std::size_t width = 0;
  std::int64_t decimals = 0;
  std::int64_t scale = 0;  ///< k of a prefix kP
};

/// `scanner` only reports errors.
FortranFormat parseFortranFormat(std::string_view text, const Scanner& scanner);

/// Reads whole lines. Fields may touch; where blanks separate all of them, columns do not matter.
/// Indices lie in 1 to `largest` in the file, and are returned counted from 0.
std::vector<std::int64_t> readFortranIndices(Scanner& scanner, const FortranFormat& format,
                                             std::int64_t count, std::int64_t largest);
std::vector<double> readFortranReals(Scanner& scanner, const FortranFormat& format,
                                     std::int64_t count);

}  // namespace MueLuAMGe
