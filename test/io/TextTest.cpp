#include <locale>

#include "io/Files.hpp"
#include "io/OutputFile.hpp"
#include "io/output/Markup.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/XmlText.hpp"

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

TEST(Xml, EverySavedFormGivesTheSameText) {
  const std::string list = "<ParameterList name=\"é\">\n</ParameterList>\n";
  auto forms = savedForms("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + list);
  forms["Latin-1"] = "<?xml version='1.0' encoding='ISO-8859-1'?>" + replaced(list, "é", "\xE9");
  for (const auto& [name, bytes] : forms) {
    EXPECT_EQ(Scanner(readXmlText(fileWith(bytes)), "").word(), "<ParameterList") << name;
    EXPECT_THAT(readXmlText(fileWith(bytes)), HasSubstr("name=\"é\">")) << name;
  }
}

TEST(Xml, DepthIsLimitedButLengthOfListsIsNot) {
  std::string deep;
  std::string flat;
  for (int i = 0; i <= kMaxXmlDepth; ++i) {
    deep += "<ParameterList name='/>'>\n";
    flat += "<!-- <a> --><Parameter name='>'/><ParameterList></ParameterList>\n";
  }
  EXPECT_THAT(errorOf([&] { decodeXml(deep, "in"); }), HasSubstr("in:101: lists are nested"));
  EXPECT_EQ(decodeXml(flat, "in"), flat);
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
