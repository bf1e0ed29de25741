#include <cstdlib>

#include "io/ElementFile.hpp"
#include "io/Files.hpp"
#include "io/numpy/Npy.hpp"

namespace MueLuAMGe::Testing {
namespace {

const std::string kNumPySamples = AMGE_NUMPY_SAMPLES "/";
const std::vector<double> kSampleMatrix{4,  -1, -2, 0,  -1, 17, -7, -6,
                                        -2, -7, 14, -2, 0,  -6, -2, 10};

std::string readStored(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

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
  EXPECT_EQ(forms, 17);
}

TEST(ElementFile, BadArraysAreRefusedWithTheirCause) {
  const std::map<std::string, std::string> causes{
      {"pickled", "pickled Python objects"},
      {"promise", "promises the shape (1000000000000,)"},
      {"complex", "complex numbers"},
      {"hermitian", "not Hermitian"},
      {"triangle", "only the upper triangle"},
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

TEST(ElementFile, WhatIsIgnoredOrGuessedGetsANote) {
  const std::map<std::string, std::string> notes{{"good-mask", "read as a mask that fixes 1"},
                                                 {"good-scalar-fixed", "ignored: \"comment\""},
                                                 {"noted-node-mask", "only 0s and 1s"},
                                                 {"noted-pairs", "looks like pairs"},
                                                 {"noted-coordinates", "coordinates is ignored"}};
  for (const auto& [name, note] : notes) {
    EXPECT_THAT(notesOn(readBytes(kNumPySamples + name + ".npz")), HasSubstr(note));
  }
  EXPECT_EQ(notesOn(readBytes(kNumPySamples + "good-plain.npz")), "");
}

TEST(SciPy, EveryLayoutGivesTheSameMatrix) {
  const std::vector<double> matrix{4, -1, 0, 0, -2, 5, 0, 7, 0, 0, 6, -3, 1, 0, 0, 8};
  for (const char* layout : {"csr", "csc", "coo", "bsr", "dia", "coords"}) {
    const std::string bytes = readBytes(kNumPySamples + "scipy-" + layout + ".npz");
    EXPECT_EQ(dense(problemIn(bytes)), matrix) << layout;
    EXPECT_EQ(notesOn(bytes), "") << layout;
  }
  EXPECT_THAT(dense(problemIn(readBytes(kNumPySamples + "scipy-complex.npz"))),
              ElementsAre(1, 2, 2, -1));
  EXPECT_THAT(refusalOf(readBytes(kNumPySamples + "scipy-triangle.npz")),
              HasSubstr("lower triangle"));
}

TEST(Gzip, ContentIsUnpackedAndChecked) {
  const std::string packed = readStored(kNumPySamples + "plain.npz.gz");
  expectSampleProblem(problemIn(packed));
  EXPECT_THAT(refusalOf(packed.substr(0, packed.size() - 1)), HasSubstr("truncated"));
  EXPECT_THAT(refusalOf(packed.substr(0, packed.size() - 8) + "checksum"), HasSubstr("damaged"));
  EXPECT_EQ(dense(problemIn(readStored(kNumPySamples + "joined.mtx.gz"))), kChain);
  EXPECT_THAT(refusalOf(readStored(kNumPySamples + "chain.tar.gz")), HasSubstr("tar archive"));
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
  const DenseTable table = tableIn(readBytes(kNumPySamples + "table.npy"), 4);
  EXPECT_THAT(table.values, ElementsAre(0, 1, 2, 3, 4, 5, 6, 7));
  writeNpy(scratchPath("table.npy"), table);
  EXPECT_THAT(tableIn(readBytes(scratchPath("table.npy")), 4),
              testing::FieldsAre(4, 2, table.values, table.imaginary));
}

TEST(Limits, MemoryLimitIsEnforcedBeforeReading) {
  const std::string large = sample("chain.mtx") + std::string(2 << 20, '\n');
  setenv("AMGE_MAX_INPUT_MB", "1", 1);
  EXPECT_THAT(refusalOf(large), HasSubstr("needs 2 MB of memory, above the limit of 1 MB"));
  EXPECT_THAT(refusalOf(readStored(kNumPySamples + "joined.mtx.gz")), HasSubstr("once unpacked"));
  unsetenv("AMGE_MAX_INPUT_MB");
  EXPECT_EQ(dense(problemIn(large)), kChain);
}

}  // namespace MueLuAMGe::Testing
