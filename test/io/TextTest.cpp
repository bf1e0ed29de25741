#include <locale>

#include "io/Files.hpp"
#include "io/OutputFile.hpp"
#include "io/text/Scanner.hpp"

namespace MueLuAMGe::Testing {

TEST(Text, UnknownFilesAreRefusedWithTheirCause) {
  EXPECT_THAT(refusalOf(""), HasSubstr("empty"));
  EXPECT_THAT(refusalOf("BZh9"), HasSubstr("unpack"));
  EXPECT_THAT(refusalOf("solid \x1B[2J"), HasSubstr("found \"solid \\x1b[2J\""));
  EXPECT_THAT(errorOf([] { readInputFile(scratchPath("absent")); }), HasSubstr("No such file"));
}

TEST(Text, NumbersAreWholeWordsInRange) {
  EXPECT_EQ(parseReal("1e-999"), 0.0);
  for (const char* word : {"1e999", "1.5x", "1.0-2.0", "+-1", "1e2d3", "0x10", "", "inf"}) {
    EXPECT_FALSE(parseReal(word)) << word;
  }
}

TEST(Text, WideEncodingsWithoutTheMarkOfUtf16AreRefusedWithTheirCause) {
  const std::string wide = inUtf16("*NODE\n", false);
  for (const std::string& bytes :
       {wide, inUtf16("*NODE\n", true), std::string("\xFF\xFE\0\0", 4) + inUtf16(wide, false)}) {
    EXPECT_THAT(refusalOf(bytes), HasSubstr("save text as UTF-8"));
  }
}

TEST(Text, StrayBytesPassInCommentsAndAreEscapedInNames) {
  EXPECT_EQ(dense(problemIn(sample("chain.mtx") + "% W\xE4rme\n")), kChain);
  EXPECT_THAT(meshIn(replaced(sample("square1.msh"), "ô", "\xF4")).groups,
              testing::Contains(testing::FieldsAre(2, 2, "c\\xf4té droit")));
  EXPECT_EQ(printable("\u00A0\xC2\x9B\xC3"), "\u00A0\\xc2\\x9b\\xc3");
}

TEST(Output, TextStaysTextInXml) {
  EXPECT_EQ(escapeXml("<é&\"\1\xE9"), "&#60;é&#38;&#34;\\x01\\xe9");
}

TEST(Output, FailureLeavesTheOldFileAndNoOther) {
  std::filesystem::create_directory(scratchPath("output"));
  const std::string path = scratchPath("output/result");
  writeFile(path, [](std::ostream& out) { out << "old"; });
  const auto failHalfway = [](std::ostream& out) {
    out << "new" << std::flush;
    out.setstate(std::ios::badbit);
  };
  EXPECT_THAT(errorOf([&] { writeFile(path, failHalfway); }), HasSubstr("cannot write"));
  requireWritable(path);
  EXPECT_EQ(readBytes(path), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratchPath("output")), {}), 1);
}

TEST(Output, DecimalCommaLocaleChangesNothing) {
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  const std::locale old = std::locale::global(std::locale(std::locale::classic(), new Comma));
  writeFile(scratchPath("number"), [](std::ostream& out) { out << 1.5; });
  EXPECT_EQ(dense(problemIn(sample("chain.mtx"))), kChain);
  std::locale::global(old);
  EXPECT_EQ(readBytes(scratchPath("number")), "1.5");
}

}  // namespace MueLuAMGe::Testing
