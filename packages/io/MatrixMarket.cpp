#include "io/MatrixMarket.hpp"

#include "io/OutputFile.hpp"

namespace MueLuAMGe {

void writeMatrixMarket(const std::string& path, const DenseTable& table) {
  writeFile(path, [&](std::ostream& out) {
    out << "%%MatrixMarket matrix array real general\n"
        << table.rows << ' ' << table.columns << '\n';
    for (std::size_t column = 0; column < table.columns; ++column) {
      for (std::size_t row = 0; row < table.rows; ++row) {
        out << formatNumber(table.values[row * table.columns + column]) << '\n';
      }
    }
  });
}

}  // namespace MueLuAMGe
