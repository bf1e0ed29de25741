#include "io/Files.hpp"

namespace MueLuAMGe::Testing {

TEST(RutherfordBoeing, ReadsTouchingFieldsDExponentsAndScalePrefix) {
  const Problem problem = problemIn(sample("chain.rsa"));
  EXPECT_EQ(dense(problem), kChain);
  EXPECT_THAT(problem.rhs.values, ElementsAre(1, 0, -2.5));
}

TEST(RutherfordBoeing, ScalePrefixActsOnlyOnFieldsWithoutExponent) {
  EXPECT_EQ(dense(problemIn(replaced(sample("chain.rsa"), " 2.500D+00", "    25.000"))), kChain);
}

TEST(RutherfordBoeing, ReadsExponentsWithoutSignOrLetter) {
  EXPECT_EQ(dense(problemIn(replaced(sample("chain.rsa"), "D+00", "E 00"))), kChain);
  EXPECT_EQ(dense(problemIn(replaced(sample("chain.rsa"), "2.500D+00", "0.250+001"))), kChain);
}

TEST(RutherfordBoeing, ElementalFileGivesElementsThatSumToTheMatrix) {
  const Problem problem = problemIn(sample("chain.rse"));
  EXPECT_EQ(problem.elements.size(), 3);
  EXPECT_EQ(dense(problem), kChain);
}

TEST(RutherfordBoeing, FullElementsAndTheirLoadsAddUp) {
  const Problem problem = problemIn(
      "\n5 1 1 2 1\nRUE 3 2 4 8\n(3I2) (4I2) (4F6.2) (4F4.1)\nM 1\n1 3 5\n1 2 2 3\n"
      "2.5 -1.25 -1.25 1.25\n2. -2. -2. 2.\n1. 2. 3. 4.\n");
  EXPECT_EQ(dense(problem), kChain);
  EXPECT_THAT(problem.rhs.values, ElementsAre(1, 5, 4));
}

TEST(RutherfordBoeing, EverySavedFormGivesTheSameMatrix) {
  for (const char* file : {"chain.rsa", "chain.rse"}) {
    auto forms = savedForms(sample(file));
    forms["lower case"] = lowerCase(sample(file));
    forms["tabs"] = replaced(sample(file), "  ", "\t");
    for (const auto& [name, text] : forms) EXPECT_EQ(dense(problemIn(text)), kChain) << name;
  }
}

TEST(RutherfordBoeing, CountsAndTypeMustFitTheBody) {
  const std::string elemental = sample("chain.rse");
  EXPECT_THAT(refusalOf(replaced(elemental, "5             7", "5 6")),
              HasSubstr("counts 6 values"));
  EXPECT_THAT(refusalOf(replaced(elemental, "5             7", "5 9")), HasSubstr("write RUE"));
  EXPECT_THAT(refusalOf(replaced(elemental, "1             2\n", "1 3\n")),
              HasSubstr("counts 3 lines of values, but there are 2"));
  EXPECT_THAT(refusalOf(elemental + "  0.1000E+01\n"), HasSubstr("input:9: the file is longer"));
  EXPECT_THAT(refusalOf(replaced(sample("chain.rsa"), "RSA", "RUA")), HasSubstr("lower triangle"));
}

TEST(RutherfordBoeing, ErrorsGiveFileLineAndCause) {
  const auto changed = [](const char* old, const char* with) {
    return refusalOf(replaced(sample("chain.rsa"), old, with));
  };
  EXPECT_THAT(changed("RSA", "PSE"), HasSubstr("input:3: this is a pattern"));
  EXPECT_THAT(changed("(16I5)", "(16A5)"), HasSubstr("input:4: the format"));
  EXPECT_THAT(changed("1356", "1536"), HasSubstr("input:6: the pointers"));
  EXPECT_THAT(changed("3    3\n", "3    4\n"), HasSubstr("input:7: the index 4"));
  EXPECT_THAT(changed("2.500", "2,500"), AllOf(HasSubstr("input:8: "), HasSubstr("comma")));
  EXPECT_THAT(changed(" 2.500", "2.500"), AllOf(HasSubstr("input:8: "), HasSubstr("shifted")));
  EXPECT_THAT(changed("  1.00", "   100"), HasSubstr("no decimal point"));
  EXPECT_THAT(changed("  1.00  0.00 -2.50\n", ""), HasSubstr("truncated"));
  EXPECT_THAT(changed("3             3", "1000000000000 1000000000000"), HasSubstr("promises"));
}

}  // namespace MueLuAMGe::Testing
