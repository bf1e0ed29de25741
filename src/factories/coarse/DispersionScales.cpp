#include "factories/coarse/DispersionScales.hpp"

#include "cycle/Columns.hpp"
#include "parallel/Halo.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {

std::optional<DispersionScales> dispersionScalesOf(const BlockForm& fine, const Prolongator& p) {
  const IndefiniteSystem& system = *fine.indefinite();
  // Resonances at a sign change are no waves, and say nothing of the rest of the body.
  if (fine.comm().any(std::count(system.isolated.begin(), system.isolated.end(), 1) > 0))
    return std::nullopt;
  const RCP<const CrsMatrix> matrix = unwrap(fine.matrix());
  const std::vector<double> ofRow = entriesOf(diagonalOf(*matrix));
  std::vector<double> signs;
  signs.reserve(ofRow.size());
  for (const int row : system.numbering.rowOfUnknown) signs.push_back(ofRow[row] < 0 ? -1 : 1);
  const auto onRows = [&](const ConstVector& values) {
    MultiVector column(matrix->getRowMap(), 1);
    scatter(values, borrow(system.numbering.rowOfUnknown), 0, writeColumn(column, 0).values);
    Kokkos::fence();
    return column;
  };
  const auto overFunctions = [&](const std::vector<double>& values) {
    const Vector sums = multiplySquared(p.restriction, upload("signs", values));
    Halo(p.coarse).accumulate(sums);
    return download(sums);
  };

  // Local modes are orthonormal, so Pᵀ S W P is nearly diagonal on smooth vectors, with their
  // signs.
  std::vector<double> shift = overFunctions(signs);
  const std::vector<double> squares = overFunctions(std::vector<double>(signs.size(), 1.0));
  shift.resize(p.coarse.ownedUnknowns());
  for (std::size_t j = 0; j < shift.size(); ++j)
    shift[j] = squares[j] > 0 ? -shift[j] / squares[j] : 0;
  return DispersionScales{onRows(system.magnitudes), onRows(borrow(signs)), shift};
}

}  // namespace MueLuAMGe
