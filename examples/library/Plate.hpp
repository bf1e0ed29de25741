#pragma once

// The application that the examples share: heat flow in a square plate with conducting strips, by
// bilinear elements. Only the lines marked "new" are not what a Tpetra code has already.

#include <MueLuAMGe/Elements.hpp>
#include <MueLuAMGe/Types.hpp>
#include <Tpetra_Core.hpp>
#include <array>

struct Plate {
  static constexpr int kCells = 96;

  Plate() { assemble(1e4); }

  void assemble(double contrast) {
    const auto comm = Tpetra::getDefaultComm();
    const auto map =
        Teuchos::rcp(new MueLuAMGe::Map(Tpetra::global_size_t{kCells} * (kCells + 1), 0, comm));
    matrix = Teuchos::rcp(new MueLuAMGe::CrsMatrix(map, 9));
    *elements = MueLuAMGe::Elements();  // new
    for (int x = kCells * comm->getRank() / comm->getSize();
         x < kCells * (comm->getRank() + 1) / comm->getSize(); ++x) {
      for (int y = 0; y < kCells; ++y) addCell(x, y, x % 8 == 3 && y % 16 > 2 ? contrast : 1);
    }
    matrix->fillComplete();
  }

  void addCell(int x, int y, double conductivity) {
    // The nodes of the left edge are held at zero, and so get negative numbers.
    const MueLuAMGe::GlobalOrdinal corner = (x - 1) * (kCells + 1) + y;
    const std::array<MueLuAMGe::GlobalOrdinal, 4> ids{corner, corner + 1, corner + kCells + 2,
                                                      corner + kCells + 1};
    std::array<double, 16> stiffness{4, -1, -2, -1, -1, 4, -1, -2, -2, -1, 4, -1, -1, -2, -1, 4};
    for (double& value : stiffness) value *= conductivity / 6;
    for (std::size_t k = 0; k < stiffness.size(); ++k) {
      if (ids[k / 4] >= 0 && ids[k % 4] >= 0)
        matrix->insertGlobalValues(ids[k / 4], 1, &stiffness[k], &ids[k % 4]);
    }
    elements->add(ids, stiffness);  // new
  }

  Teuchos::RCP<MueLuAMGe::CrsMatrix> matrix;
  Teuchos::RCP<MueLuAMGe::Elements> elements = Teuchos::rcp(new MueLuAMGe::Elements);  // new
};
