#include <Teuchos_DefaultMpiComm.hpp>

#include "MueLuAMGe/Export.hpp"
#include "io/ElementFile.hpp"
#include "io/Files.hpp"

namespace MueLuAMGe::Testing {
namespace {

/// Four unknowns on a chain of springs, with scattered ids. The last rank owns the rows, and the
/// elements are dealt to all ranks.
class Export : public testing::Test {
 protected:
  static GlobalOrdinal id(int i) { return 1'000'000'000 + 7 * i; }

  void write(const std::vector<double>& entries, const std::string& path, Elements elements = {}) {
    std::vector<GlobalOrdinal> mine;
    if (comm_->getRank() == comm_->getSize() - 1) mine = {id(3), id(1), id(0), id(2)};
    const auto map = Teuchos::rcp(new Map(4, mine.data(), static_cast<int>(mine.size()), 0, comm_));
    CrsMatrix matrix(map, 4);
    MultiVector rhs(map, 1);
    for (int i = 0; i < 16 && !mine.empty(); ++i) {
      const GlobalOrdinal column = id(i % 4);
      matrix.insertGlobalValues(id(i / 4), 1, &entries[i], &column);
      rhs.replaceGlobalValue(column, 0, i % 4);
    }
    matrix.fillComplete();
    for (int e = comm_->getRank(); e < 3; e += comm_->getSize()) {
      elements.add(std::vector{id(e), id(e + 1)}, std::vector{1.0, -1.0, -1.0, 1.0});
    }
    writeElementFile(path, matrix, elements, &rhs);
  }

  Teuchos::RCP<const Teuchos::Comm<int>> comm_ =
      Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_WORLD));
  std::vector<double> chain_{1, -1, 0, 0, -1, 2, -1, 0, 0, -1, 2, -1, 0, 0, -1, 1};
};

TEST_F(Export, FileHoldsTheRenumberedProblemWithItsFixedUnknowns) {
  std::vector<double> held = chain_;
  held[1] = held[4] = 0;
  held[15] = 1e30;
  write(held, scratchPath("case.npz"));
  if (comm_->getRank() != 0) return;
  const Problem problem = readElementFile(scratchPath("case.npz"));
  EXPECT_EQ(dense(problem), chain_);
  EXPECT_THAT(problem.fixed, ElementsAre(0, 3));
  EXPECT_THAT(problem.rhs.values, ElementsAre(0, 1, 2, 3));
}

TEST_F(Export, FileHoldsCondensedElementsAndTheConstraintsOfRows) {
  Elements chain;  // through an unknown that is no row
  if (comm_->getRank() == 0) chain.constrain(id(1), {{id(9), 0.5}, {id(2), 0.5}});
  if (comm_->getRank() == comm_->getSize() - 1) chain.constrain(id(9), {{id(0), 1}});
  std::vector<double> entries{0.5, 0, -0.5, 0, 0, 7, 0, 0, -0.5, 0, 1.5, -1, 0, 0, -1, 1};
  write(entries, scratchPath("case.npz"), chain);
  if (comm_->getRank() != 0) return;
  const Problem problem = readElementFile(scratchPath("case.npz"));
  entries[5] = 0;
  EXPECT_EQ(dense(problem), entries);
  EXPECT_TRUE(problem.fixed.empty());
  EXPECT_THAT(problem.rhs.values, ElementsAre(0, 0, 2, 3));
  using testing::FieldsAre;
  EXPECT_THAT(problem.elements.constraints(),
              ElementsAre(FieldsAre(1, ElementsAre(FieldsAre(0, 0.5), FieldsAre(2, 0.5)))));
}

TEST_F(Export, MismatchAndBadPathAreErrorsOnEveryRank) {
  EXPECT_THAT(errorOf([&] { write(chain_, scratchPath("no/folder")); }), HasSubstr("cannot write"));
  chain_[5] += 0.5;
  EXPECT_THAT(errorOf([&] { write(chain_, scratchPath("case.npz")); }),
              HasSubstr("row 1000000007"));
}

}  // namespace
}  // namespace MueLuAMGe::Testing
