#pragma once

#include <string>

#include "io/DenseTable.hpp"

namespace MueLuAMGe {

void writeMatrixMarket(const std::string& path, const DenseTable& table);

}  // namespace MueLuAMGe
