#include "io/Files.hpp"

namespace MueLuAMGe::Testing {
namespace {

std::string tableRefusal(const std::string& text) {
  return errorOf([&] { tableIn(text, 4); });
}

}  // namespace

TEST(Spreadsheet, EveryDialectGivesTheSameTable) {
  for (const char* text :
       {"0.5 -1200.25\n3 2e-3\n", "# load\n  0.5\t-1200.25\n\n3    0.2D-02\n",
        "0.5,-1200.25,\n,,\n3,0.002,\n", "Loads of 2024, in kN\n\nfx, fy\n.5, -1200.25\n+3, 2E-3\n",
        "sep=;\n;fx;fy\n;0,5;-1.200,25\n;;\n;3;0,002\n",
        "\"0,5\",\"-1200,25\"\n\"3\",\"2,0E-03\"\n", "0.5,\"-1,200.25\"\n3,0.002\n",
        "0,5\t\u22121\u00A0200,25\n3\t0,002\n", "0,5\t-1 200,25\n3\t0,002\n",
        "# node x y\n1 0.5 -1200.25\n2 3 0.002\n", "node,x,y\n-,m,m\n1,0.5,-1200.25\n2,3,0.002\n",
        "name;x;y;remark\nA 1;0,5;-1200,25;seen\nA 2;3;0,002\n", "0,5 -1200,25\n3 0,002\n",
        "0.5|-1'200.25\n3|0.002\n", ",0,1\n0,0.5,-1200.25\n1,3.0,0.002\n",
        "0,1\n0.5,-1200.25\n3.0,0.002\n", "Node ID;x;y\n10;0.5;-1200.25\n20;3;0.002\n"}) {
    for (const auto& [name, saved] : savedForms(text)) {
      if (name.find("UTF-16") == 0 && std::string(text).find("\u2212") != std::string::npos)
        continue;
      EXPECT_THAT(tableIn(saved, 2),
                  testing::FieldsAre(2, 2, ElementsAre(0.5, -1200.25, 3, 0.002), _))
          << text << name;
    }
  }
}

TEST(Spreadsheet, CommasInOneColumnAreDecimalWhereTheFileShowsIt) {
  EXPECT_THAT(tableIn("1,5\n2,05\n", 2).values, ElementsAre(1.5, 2.05));
  EXPECT_THAT(tableIn("1,5\n2\n", 2).values, ElementsAre(1.5, 2));
  EXPECT_THAT(tableIn("heat\n1,5\n2,25\n", 2).values, ElementsAre(1.5, 2.25));
  EXPECT_THAT(tableIn("x,y\n1,5\n2,25\n", 2).values, ElementsAre(1, 5, 2, 25));
  EXPECT_THAT(tableIn("1,5\n2,-25\n", 2).values, ElementsAre(1, 5, 2, -25));
}

TEST(Spreadsheet, BlanksMarkThousandsWhereTheFileShowsIt) {
  for (const char* text : {"load\n1 200\n7 500\n", "load\n1 200.0\n7 500.0\n",
                           "load\n1 200,0\n7 500,0\n", "node;load\n1;1 200\n2;7 500\n"}) {
    EXPECT_THAT(tableIn(text, 2).values, ElementsAre(1200, 7500)) << text;
  }
  EXPECT_THAT(tableIn("1 200\n12 040\n", 2).values, ElementsAre(1200, 12040));
  EXPECT_THAT(tableIn("1 200\n-900\n", 2).values, ElementsAre(1200, -900));
  EXPECT_THAT(tableIn("node load\n1 200,5\n2 500,5\n", 2).values, ElementsAre(200.5, 500.5));
  EXPECT_THAT(tableIn("fx fy\n1 200\n7 500\n", 2).values, ElementsAre(1, 200, 7, 500));
  for (const char* text :
       {"1 200\n7 500\n", "heat load\n1 200\n7 500\n", "Load [N]\n1 200\n7 500\n",
        "node load\n1 1 200\n2 7 500\n", "node,load\n1,0,5\n2,1,5\n"}) {
    EXPECT_THAT(tableRefusal(text), HasSubstr("the table is ambiguous")) << text;
  }
}

TEST(Spreadsheet, LabelsNeverStandInForMissingValues) {
  for (const char* text : {"node,load\n1,\n2,\n", ",load\n0,\n1,\n", "node;load;name\n1;;A\n2;;B\n",
                           "node,fx,fy\n1,,.5\n2,,.5\n", "node,fx,fy\n1,.5\n2,.5\n"}) {
    EXPECT_THAT(tableRefusal(text), HasSubstr("\" is empty; fill it in")) << text;
  }
  for (const char* text : {"node\n10\n20\n", "node load\n1\n2\n", "node,load\n1,open\n2,open\n",
                           "Knoten\tLast\n1\t\n2\t\n3\t\n4\t\n"}) {
    EXPECT_THAT(tableRefusal(text), HasSubstr("seems to label the rows")) << text;
  }
  EXPECT_THAT(tableRefusal("node,fx,fy\n1,n/a,2\n2,n/a,3\n"), HasSubstr("remove words"));
  EXPECT_THAT(tableIn("load,node\n5,1\n7,2\n", 2).values, ElementsAre(5, 7));
  EXPECT_THAT(tableIn("load\n1\n2\n3\n4\n", 4).values, ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(tableIn("Wind, case 3\nnode,load,comment\n1,5,\n2,7,\n", 2).values,
              ElementsAre(5, 7));
}

TEST(Spreadsheet, OneLongRowIsAColumn) { EXPECT_EQ(tableIn("1.5,2,3,4\n", 4).rows, 4); }

TEST(Spreadsheet, AmbiguityAndDamageAreRefusedWithTheirCause) {
  EXPECT_THAT(tableRefusal("1,5\n2,25\n"), HasSubstr("input:1: the table is ambiguous"));
  EXPECT_THAT(tableRefusal("1;2\n1,234;5\n"), HasSubstr("input:2: \"1,234\" is ambiguous"));
  EXPECT_THAT(tableRefusal("1;2\n1.234;5\n"), HasSubstr("input:2: \"1.234\" is ambiguous"));
  EXPECT_THAT(tableRefusal("1 .5\n2 .5\n3 .5\n4 .5\n"), HasSubstr("may number the rows"));
  EXPECT_THAT(tableRefusal("node f\n2 .5\n1 .5\n"), HasSubstr("sort the rows"));
  EXPECT_THAT(tableRefusal("0,5;1\n0.5;1\n"),
              HasSubstr("input:2: \"0.5\" has another decimal mark"));
  EXPECT_THAT(tableRefusal("1;2;3\n4;;6\n"), HasSubstr("input:2: this row fills other columns"));
  EXPECT_THAT(tableRefusal("nan\n1\n"), HasSubstr("input:1: \"nan\" is NaN"));
  EXPECT_THAT(tableRefusal("1\n#DIV/0!\n"), HasSubstr("input:2: \"#DIV/0!\""));
  EXPECT_THAT(tableRefusal("1,5 kN\n2,5 kN\n"), HasSubstr("remove words, units"));
  EXPECT_THAT(tableRefusal("n/a\n1\n2\n3\n"), HasSubstr("input:1: one row is missing"));
}

}  // namespace MueLuAMGe::Testing
