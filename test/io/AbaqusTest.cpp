#include "io/MeshOutline.hpp"

namespace MueLuAMGe::Testing {
namespace {

const std::string kFlatDeck =
    "*NODE, NSET=Nall\n1, 0, 0\n2, 2\n3, , 2\n4, 1, 0\n5, 1, 1\n6, 0, 1\n"
    "*ELEMENT, TYPE=CPS6,\n ELSET=Eall\n1, 1, 2, 3, 4, 5, 6\n"
    "*NSET, NSET=Odd, GENERATE\n1, 999999999, 2\n*NSET, NSET=Same, ELSET=Eall\n"
    "*SURFACE, NAME=Slope\n1, S2\nEall, S2\n";

}  // namespace

TEST(AbaqusMesh, InstancesAreMovedAndTurnedWithTheirSets) {
  const Mesh mesh = meshIn(sample("bricks.inp"));
  EXPECT_THAT(centresOf(mesh, "Moved.Steel"), ElementsAre(Point{3, 0.5, 0.5}));
  EXPECT_THAT(centresOf(mesh, "Turned.Steel"), ElementsAre(Point{-0.5, 1.5, 0.5}));
  EXPECT_THAT(centresOf(mesh, "Moved.Base"), AllOf(SizeIs(4), Each(ElementsAre(_, _, 0))));
  EXPECT_THAT(centresOf(mesh, "Corners"), ElementsAre(Point{0, 1, 0}, Point{3.5, 1, 1}));
  EXPECT_THAT(centresOf(mesh, "Lid"), ElementsAre(Point{-0.5, 1.5, 1}));
  EXPECT_THAT(centresOf(mesh, "Skin"), SizeIs(6));
}

TEST(AbaqusMesh, SetsAreGeneratedAndFacesCountOnce) {
  const Mesh mesh = meshIn(kFlatDeck);
  EXPECT_THAT(centresOf(mesh, "Odd"), ElementsAre(Point{0, 0, 0}, Point{0, 2, 0}, Point{1, 1, 0}));
  EXPECT_EQ(centresOf(mesh, "Same"), centresOf(mesh, "Nall"));
  EXPECT_THAT(centresOf(mesh, "Slope"), ElementsAre(Point{1, 1, 0}));
}

TEST(AbaqusMesh, EverySavedFormGivesTheSameMesh) {
  const std::string deck = sample("bricks.inp");
  auto forms = savedForms(deck);
  forms["comments in data"] = replaced(deck, "\n", "\n** remark\n");
  forms["capitals"] = replaced(replaced(deck, "*End Instance", "*ENDINSTANCE"), "nset=", "NSET = ");
  for (const auto& [name, text] : forms)
    EXPECT_EQ(outline(meshIn(text)), outline(meshIn(deck))) << name;
  EXPECT_THAT(centresOf(meshIn(lowerCase(deck)), "corners"), SizeIs(2));
}

TEST(AbaqusMesh, IncludesNestAndMayHoldBareData) {
  std::filesystem::create_directory(scratchPath("my parts"));
  std::ofstream(scratchPath("my parts/outer.inp")) << "2, 2\n*include, input=inner.inp\n";
  std::ofstream(scratchPath("my parts/inner.inp")) << "3, , 2";
  const std::string line = "*INCLUDE, INPUT=\"my parts\\outer.inp\"\n";
  const std::string deck = replaced(kFlatDeck, "2, 2\n3, , 2\n", line);
  EXPECT_EQ(outline(meshIn(deck)), outline(meshIn(kFlatDeck)));
  EXPECT_THAT(refusalOf("*INCLUDE, INPUT=input\n"), HasSubstr("include itself"));
  EXPECT_THAT(refusalOf("*NODE, INPUT=absent\n"), HasSubstr("input:1: cannot find the file"));
}

TEST(AbaqusMesh, WhatWouldChangeTheResultGetsANote) {
  EXPECT_THAT(notesOn(sample("bricks.inp")),
              AllOf(HasSubstr("Not used: *Boundary, *Elastic, *Material, *Solid Section\n"),
                    HasSubstr("\"C3D8R\" is read as the plain")));
  EXPECT_THAT(notesOn(kFlatDeck + "*ELEMENT, TYPE=SPRINGA\n2, 1, 2\n*NSET, NSET=Lost\n77\n"),
              AllOf(HasSubstr("plane stress"), HasSubstr("\"SPRINGA\""), HasSubstr("\"Lost\"")));
}

TEST(AbaqusMesh, ErrorsGiveFileLineAndCause) {
  const auto changed = [](const char* old, const char* with) {
    return refusalOf(replaced(kFlatDeck, old, with));
  };
  EXPECT_THAT(changed("5, 1, 1", "5, 1,5, 1,5"), HasSubstr("input:6: a node has a label"));
  EXPECT_THAT(changed("CPS6", "CPS3"), HasSubstr("input:10: element 1 does not have the 3 nodes"));
  EXPECT_THAT(changed("CPS6", "C3D7"), HasSubstr("\"C3D7\" is not supported"));
  EXPECT_THAT(changed("5, 6\n", "5, 7\n"), HasSubstr("uses the node 7"));
  EXPECT_THAT(changed("Eall, S2", "Eall, S4"), HasSubstr("names the face 4"));
  EXPECT_THAT(changed("Eall, S2", "Other, S2"), HasSubstr("input:16: \"Other\" is no label"));
  EXPECT_THAT(refusalOf(kFlatDeck + "*ELGEN\n1, 5\n"), HasSubstr("input:17: \"*ELGEN\" makes"));
}

TEST(AbaqusMatrix, BothFormsGiveTheMatrixInEverySavedForm) {
  for (const char* file : {"chain_STIF1.txt", "chain_STIF2.txt"}) {
    for (const auto& [name, text] : savedForms("** stiffness\n" + sample(file))) {
      EXPECT_EQ(dense(problemIn(text)), kChain) << file << name;
    }
    EXPECT_EQ(notesOn(sample(file)), "");
  }
  EXPECT_EQ(problemIn(sample("chain_STIF1.txt")).unknownsPerNode, 3);
}

TEST(AbaqusMatrix, LabelsMayHaveGapsAndInternalNodesComeLast) {
  const std::string text =
      "-1,1, -1,1, 2\n70,11, -1,1, -2\n5,11, 5,11, 2.5\n70,11, 5,11, -1.25\n"
      "70,11, 70,11, 3.25\n";
  EXPECT_EQ(dense(problemIn(text)), kChain);
  EXPECT_THAT(notesOn(text), HasSubstr("sorted by node and dof"));
}

TEST(AbaqusMatrix, OneTriangleIsMirroredButTwoStayAsTheyAre) {
  const std::string upper = "1 1 2.\n1 2 -1.\n2 2 3.\n";
  EXPECT_THAT(dense(problemIn(upper)), ElementsAre(2, -1, -1, 3));
  EXPECT_THAT(notesOn(upper), HasSubstr("one triangle"));
  EXPECT_THAT(dense(problemIn(upper + "2 1 4.\n")), ElementsAre(2, -1, 4, 3));
  EXPECT_THAT(refusalOf("2 2 3\n" + upper), HasSubstr("seems to give sizes"));
  EXPECT_THAT(refusalOf(upper + "2 1 4,5\n"), HasSubstr("input:4: expected 3 numbers"));
}

}  // namespace MueLuAMGe::Testing
