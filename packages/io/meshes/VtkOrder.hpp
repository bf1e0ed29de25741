#pragma once

// VTK's order of the nodes of quadratic cells, which other formats and writers share.

#include <string_view>

namespace MueLuAMGe {

constexpr std::string_view kVtkTetrahedron = "0 1 2 3 01 12 20 03 13 23";
constexpr std::string_view kVtkHexahedron =
    "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 07 16 05 27 02 46 06";
constexpr std::string_view kVtkPrism = "0 1 2 3 4 5 01 12 20 34 45 53 03 14 25 04 15 05";
constexpr std::string_view kVtkPyramid = "0 1 2 3 4 01 12 23 30 04 14 24 34";

}  // namespace MueLuAMGe
