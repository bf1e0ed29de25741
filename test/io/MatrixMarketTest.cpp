#include <random>

#include "io/Files.hpp"
#include "io/matrices/MatrixMarket.hpp"

namespace MueLuAMGe::Testing {

TEST(MatrixMarket, SymmetricFileGivesBothTriangles) {
  EXPECT_EQ(dense(problemIn(sample("chain.mtx"))), kChain);
}

TEST(MatrixMarket, EverySavedFormGivesTheSameMatrix) {
  auto forms = savedForms(sample("chain.mtx"));
  forms["tabs"] = replaced(sample("chain.mtx"), " ", "\t");
  forms["upper triangle"] = replaced(replaced(sample("chain.mtx"), "2 1 ", "1 2 "), "3 2 ", "2 3 ");
  for (const auto& [name, text] : forms) EXPECT_EQ(dense(problemIn(text)), kChain) << name;
}

TEST(MatrixMarket, GeneralFileInAnyCaseWithCommentsAddsUpDuplicates) {
  EXPECT_EQ(dense(problemIn("%%matrixMARKET Matrix COORDINATE Real GENERAL\n%\n3 3 8\n1 1 2\n"
                            "% between entries\n1 1 +.5\n1 2 -1.25\n2 1 -125e-2\n2 2 0.325D+01\n"
                            "2 3 -2\n3 2 -2.\n3 3 2\n% the end\n")),
            kChain);
}

TEST(MatrixMarket, ArrayFormatIsReadByColumns) {
  EXPECT_EQ(dense(problemIn("%%MatrixMarket matrix array real symmetric\n3 3\n"
                            "2.5\n-1.25\n0\n3.25\n-2\n2\n")),
            kChain);
  const DenseTable table =
      tableIn("%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n4\n", 2);
  EXPECT_THAT(table.values, ElementsAre(1, 3, 2, 4));
}

TEST(MatrixMarket, ComplexSymmetricFileGivesTheRealForm) {
  const std::string text =
      "%%MatrixMarket matrix coordinate complex symmetric\n2 2 2\n1 1 1 2\n2 1 3 4\n";
  const std::vector<double> form{1, 2, 3, 4, 2, -1, 4, -3, 3, 4, 0, 0, 4, -3, 0, 0};
  for (const auto& [name, saved] : savedForms(text))
    EXPECT_EQ(dense(problemIn(saved)), form) << name;
  EXPECT_THAT(refusalOf(replaced(text, "symmetric", "hermitian")), HasSubstr("Hermitian"));
}

TEST(MatrixMarket, ErrorsGiveFileLineAndCause) {
  const auto changed = [](const char* old, const char* with) {
    return refusalOf(replaced(sample("chain.mtx"), old, with));
  };
  EXPECT_THAT(changed("3.25", "3,25"), AllOf(HasSubstr("input:6: "), HasSubstr("decimal point")));
  EXPECT_THAT(changed("3.25", "nan"), AllOf(HasSubstr("input:6: "), HasSubstr("NaN")));
  EXPECT_THAT(changed(" 3.25", ""), AllOf(HasSubstr("input:6: "), HasSubstr("missing")));
  EXPECT_THAT(changed("3.25", "3 25"), HasSubstr("input:6: the line should end"));
  EXPECT_THAT(changed("1 1 2.5", "0 0 2.5"), AllOf(HasSubstr(":4: "), HasSubstr("counts from 1")));
  EXPECT_THAT(changed("3 3 5", "3 3 4"), HasSubstr(":8: there are more"));
  EXPECT_THAT(changed("3 3 5", "3 3 6"), HasSubstr("truncated"));
  EXPECT_THAT(changed("real", "pattern"), HasSubstr(":1: this is a pattern"));
  EXPECT_THAT(changed("real", "complex"), HasSubstr("complex"));
  EXPECT_THAT(changed("3 2 -2", "1 2 -1.25"), HasSubstr("both (2, 1) and (1, 2)"));
}

TEST(MatrixMarket, OneTriangleInAGeneralFileIsRefused) {
  const std::string half = replaced(sample("chain.mtx"), "symmetric", "general");
  EXPECT_THAT(refusalOf(half), AllOf(HasSubstr("lower triangle"), HasSubstr("write symmetric")));
  EXPECT_THAT(refusalOf("%%MatrixMarket matrix array real general\n2 2\n1\n0\n3\n4\n"),
              HasSubstr("upper triangle"));
}

TEST(MatrixMarket, HugePromisesAreRefusedWithoutAllocating) {
  const std::string chain = sample("chain.mtx");
  EXPECT_THAT(refusalOf(replaced(chain, "3 3 5", "3 3 1000000000000")), HasSubstr("promises"));
  const std::string huge = replaced(chain, "3 3 5", "1000000000000 1000000000000 5");
  EXPECT_THAT(refusalOf(huge), HasSubstr("unknown 4 of"));
  EXPECT_THAT(errorOf([&] { tableIn(huge, 3); }), HasSubstr("at most 3 rows"));
}

TEST(MatrixMarket, WrittenTablesReadBackExactly) {
  std::mt19937 random(1);
  DenseTable table{50, 3, std::vector<double>(150)};
  for (double& value : table.values) {
    value =
        std::ldexp(std::normal_distribution<>()(random), static_cast<int>(random() % 2000) - 1000);
  }
  writeMatrixMarket(scratchPath("table"), table);
  EXPECT_EQ(tableIn(readBytes(scratchPath("table")), 50).values, table.values);
}

}  // namespace MueLuAMGe::Testing
