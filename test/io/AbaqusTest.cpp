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

TEST(AbaqusMesh, WordsMayBeCutShort) {
  std::string deck = sample("bricks.inp");
  for (const auto& [full, brief] : std::vector<std::pair<const char*, const char*>>{
           {"*Node", "*Nod, sys=rect"},
           {"*Element, type", "*Elem, ty"},
           {"*Nset, nset", "*Ns, n"},
           {"*Elset, elset", "*Els, e"},
           {", generate", ",\n gener"},
           {"internal", "int, unsort"},
           {"instance=", "ins="},
           {"*Instance, name", "*Inst, na"},
           {"*End Instance", "*End Ins"},
           {"*End Part", "*End P"},
           {"*Surface, type=ELEMENT", "*Surf, ty=EL"}}) {
    deck = replaced(deck, full, brief);
    EXPECT_EQ(outline(meshIn(deck)), outline(meshIn(sample("bricks.inp")))) << brief;
  }
  std::ofstream(scratchPath("flat.inp")) << replaced(kFlatDeck, "*ELEMENT", "*ELEMENTS");
  EXPECT_EQ(outline(meshIn("*INCL, INP=flat.inp\n")), outline(meshIn(kFlatDeck)));
}

TEST(AbaqusMesh, NoWordOfAKeywordThatIsReadIsPassedOver) {
  for (const auto& [old, with, cause] : std::vector<std::array<const char*, 3>>{
           {"*Node", "*Node, SYS=C", "input:5: only SYSTEM=R"},
           {"*Node", "*Node, SYSTEM", "\"SYSTEM\" of \"*Node\" is not known"},
           {"*Node", "*Node nset=All", "a comma is missing"},
           {"*Node", "*Sys\n1, 2, 3\n*Node", "makes or moves"},
           {"C3D8R", "C3D8R, offset=10", "\"offset=10\" of"},
           {"*Element", "*El", "is ambiguous"},
           {"*Element", "*Elemnt", "lists elements"},
           {"generate", "genrate", "\"genrate\" of"},
           {"internal", "in", "is ambiguous"},
           {"internal", "elset=Other", "is repeated"},
           {"name=Skin", "name=Skin, side=2", "\"side=2\" of"},
           {"name=Brick", "name=Brick, scale=2", "\"scale=2\" of"},
           {"name=Moved", "name=Moved, library=old", "\"library=old\" of"}}) {
    EXPECT_THAT(refusalOf(replaced(sample("bricks.inp"), old, with)), HasSubstr(cause));
  }
}

TEST(AbaqusMesh, TheLastDefinitionOfANodeOrElementHolds) {
  const std::string early = "*NODE\n5, 7, 7\n*ELEMENT, TYPE=CPS3\n1, 1, 4, 6\n";
  EXPECT_EQ(outline(meshIn(early + kFlatDeck)), outline(meshIn(kFlatDeck)));
  EXPECT_THAT(notesOn(early + kFlatDeck),
              AllOf(HasSubstr("nodes such as 5"), HasSubstr("elements such as 1")));
}

TEST(AbaqusMesh, SurplusNodesAreSkippedButAShortLineIsRefused) {
  const std::string deck = replaced(kFlatDeck, "CPS6", "CPS3");
  EXPECT_THAT(meshIn(deck).points, ElementsAre(Point{0, 0, 0}, Point{2, 0, 0}, Point{0, 2, 0}));
  EXPECT_THAT(notesOn(deck), HasSubstr("surplus is skipped"));
  EXPECT_THAT(refusalOf(replaced(deck, "1, 1, 2, 3, 4, 5, 6", "1, 1, 4,\n2, 4, 2, 5")),
              HasSubstr("element 1 does not have the 3 nodes"));
}

TEST(AbaqusMesh, ARepeatedElementCountsOnceInTheSetsOfBoth) {
  const std::string deck =
      kFlatDeck + "*ELEMENT, TYPE=CPS6, ELSET=Copy\n2, 2, 3, 1, 5, 6, 4\n*SURFACE, NAME=Rim\n2\n";
  const Mesh mesh = meshIn(deck);
  EXPECT_THAT(mesh.cells,
              testing::Contains(testing::Field(&Cell::type, mesh.cells[0].type)).Times(1));
  EXPECT_THAT(centresOf(mesh, "Copy"), AllOf(SizeIs(1), centresOf(mesh, "Eall")));
  EXPECT_THAT(centresOf(mesh, "Rim"), SizeIs(3));
  EXPECT_THAT(notesOn(deck), HasSubstr("same nodes as an earlier one, which counts once: 2"));
}

TEST(AbaqusMesh, FacesOfAShellComeBeforeItsEdges) {
  const auto centres = [](const std::string& face) {
    return centresOf(meshIn(replaced(replaced(kFlatDeck, "CPS6", "S6"), "S2", face)), "Slope");
  };
  EXPECT_THAT(centres("S2"), ElementsAre(Point{0.67, 0.67, 0}));
  EXPECT_THAT(centres("S4"), ElementsAre(Point{1, 1, 0}));
  EXPECT_THAT(centres("E2"), ElementsAre(Point{1, 1, 0}));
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
                    HasSubstr("\"C3D8R\" is read as the element with incompatible")));
  EXPECT_THAT(notesOn(kFlatDeck + "*ELEMENT, TYPE=SPRINGA\n2, 1, 2\n*NSET, NSET=Lost\n77\n"),
              AllOf(HasSubstr("\"SPRINGA\""), HasSubstr("\"Lost\"")));
}

TEST(AbaqusMesh, ErrorsGiveFileLineAndCause) {
  const auto changed = [](const char* old, const char* with) {
    return refusalOf(replaced(kFlatDeck, old, with));
  };
  EXPECT_THAT(changed("5, 1, 1", "5, 1,5, 1,5"), HasSubstr("input:6: a node has a label"));
  EXPECT_THAT(changed("CPS6", "CPS8"), HasSubstr("element 1 does not have the 8 nodes"));
  EXPECT_THAT(changed("CPS6", "C3D7"), HasSubstr("\"C3D7\" is not supported"));
  EXPECT_THAT(changed("CPS6", "SPRINGA"), HasSubstr("only elements of the type \"SPRINGA\""));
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
