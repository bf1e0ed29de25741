#include <cstdlib>

#include "io/ElementFile.hpp"
#include "io/Files.hpp"
#include "io/Npy.hpp"

namespace MueLuAMGe::Testing {
namespace {

const std::string kNumPySamples = AMGE_NUMPY_SAMPLES "/";
const std::vector<double> kSampleMatrix{4,  -1, -2, 0,  -1, 17, -7, -6,
                                        -2, -7, 14, -2, 0,  -6, -2, 10};

void expectSampleProblem(const Problem& problem) {
  EXPECT_EQ(dense(problem), kSampleMatrix);
  EXPECT_THAT(problem.fixed, ElementsAre(3));
  EXPECT_EQ(problem.rhs.columns, 2);
  EXPECT_THAT(problem.rhs.values, ElementsAre(0, 1, 2, 3, 4, 5, 6, 7));
}

}  // namespace

TEST(ElementFile, EveryFormThatNumPyWritesGivesTheSameProblem) {
  int forms = 0;
  for (const auto& file : std::filesystem::directory_iterator(kNumPySamples)) {
    if (file.path().filename().string().rfind("good-", 0) != 0) continue;
    SCOPED_TRACE(file.path());
    const Problem problem = problemIn(readBytes(file.path()));
    expectSampleProblem(problem);
    EXPECT_EQ(problem.unknownsPerNode, 2);
    EXPECT_THAT(problem.coordinates.values, ElementsAre(0, 1, 0, 1, 2, 3, 2, 3));
    ++forms;
  }
  EXPECT_EQ(forms, 16);
}

TEST(ElementFile, BadArraysAreRefusedWithTheirCause) {
  const std::map<std::string, std::string> causes{
      {"pickled", "pickled Python objects"},
      {"promise", "promises the shape (1000000000000,)"},
      {"complex", "complex numbers"},
      {"hermitian", "not Hermitian"},
      {"nonsymmetric", "element 0 is not symmetric"},
      {"nan", "NaN"},
      {"shape", "(2, 2, 2)"},
      {"from-one", "unknown 0 of 5"},
      {"huge-index", "unknown 3 of"},
      {"mask", "flatnonzero"},
      {"fixed", "unknown 9"},
      {"rhs", "there are 4 unknowns"},
      {"offsets", "must rise from 0 to 6"},
      {"names", "found: arr_0.npy"}};
  for (const auto& [name, cause] : causes) {
    const std::string file = std::string("bad-").append(name).append(".npz");
    EXPECT_THAT(refusalOf(readBytes(kNumPySamples + file)), HasSubstr(cause));
  }
}

TEST(ElementFile, TruncationAndDamageAreNoticed) {
  std::string bytes = readBytes(kNumPySamples + "good-plain.npz");
  EXPECT_THAT(refusalOf(bytes.substr(0, bytes.size() / 2)), HasSubstr("truncated"));
  bytes[bytes.find('\n', bytes.find("(2, 3, 3)")) + 1] ^= 1;  // the lowest bit of a diagonal entry
  EXPECT_THAT(refusalOf(bytes), HasSubstr("CRC"));
}

TEST(ElementFile, WrittenFileReadsBack) {
  writeElementFile(scratchPath("copy.npz"), readElementFile(kNumPySamples + "good-padded.npz"));
  expectSampleProblem(readElementFile(scratchPath("copy.npz")));
}

TEST(Npy, TablesAreReadInAnyLayoutAndWrittenBack) {
  const DenseTable table = readTableFile(kNumPySamples + "table.npy", 4);
  EXPECT_THAT(table.values, ElementsAre(0, 1, 2, 3, 4, 5, 6, 7));
  writeNpy(scratchPath("table.npy"), table);
  EXPECT_THAT(readTableFile(scratchPath("table.npy"), 4),
              testing::FieldsAre(4, 2, table.values, table.imaginary));
}

TEST(Limits, MemoryLimitIsEnforcedBeforeReading) {
  const std::string large = sample("chain.mtx") + std::string(2 << 20, '\n');
  setenv("AMGE_MAX_INPUT_MB", "1", 1);
  EXPECT_THAT(refusalOf(large), HasSubstr("needs 2 MB of memory, above the limit of 1 MB"));
  unsetenv("AMGE_MAX_INPUT_MB");
  EXPECT_EQ(dense(problemIn(large)), kChain);
}

}  // namespace MueLuAMGe::Testing
