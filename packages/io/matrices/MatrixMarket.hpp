#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/DenseTable.hpp"

namespace MueLuAMGe {

bool looksLikeMatrixMarket(std::string_view text);

/// A square matrix from decoded text, a complex one in real form. `name` is for messages.
Problem parseMatrixMarket(std::string_view text, const std::string& name);

/// A table of at most `maxRows` rows, from either the array or the coordinate format.
DenseTable parseMatrixMarketTable(std::string_view text, const std::string& name,
                                  std::size_t maxRows);

void writeMatrixMarket(const std::string& path, const DenseTable& table);

}  // namespace MueLuAMGe
