#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/DenseTable.hpp"
#include "io/Notes.hpp"

namespace MueLuAMGe {

/// A table of numbers in text or CSV, as docs/reference/files.md describes it. It is meant to have
/// a row for each of so many unknowns, or for each of their nodes.
DenseTable parseSpreadsheet(std::string_view text, const std::string& name, std::size_t unknowns,
                            Notes& notes);

}  // namespace MueLuAMGe
