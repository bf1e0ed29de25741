#include <algorithm>
#include <cstring>

#include "io/MeshOutline.hpp"

namespace MueLuAMGe::Testing {
namespace {

const std::string kScatteredTags =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n2000000000 0 1 0\n7 0 0 0\n"
    "99 5 5 5\n30 1 0 0\n$EndNodes\n$Elements\n1\n12 2 2 4 1 7 30 2000000000\n$EndElements\n";

/// The same triangle in binary format 4.1.
template <class Size>
std::string binaryTriangle(bool swapped) {
  std::string bytes = "$MeshFormat\n4.1 1 " + std::to_string(sizeof(Size)) + "\n";
  const auto put = [&](auto type, std::initializer_list<double> values) {
    for (const double value : values) {
      type = static_cast<decltype(type)>(value);
      bytes.append(reinterpret_cast<const char*>(&type), sizeof type);
      if (swapped) std::reverse(bytes.end() - sizeof type, bytes.end());
    }
  };
  put(0, {1});
  bytes += "\n$EndMeshFormat\n$Entities\n";
  put(Size(), {0, 0, 1, 0}), put(0, {1}), put(0.0, {0, 0, 0, 1, 1, 0});
  put(Size(), {1}), put(0, {4}), put(Size(), {0});
  bytes += "\n$EndEntities\n$Nodes\n";
  put(Size(), {1, 3, 10, 30}), put(0, {2, 1, 0}), put(Size(), {3, 30, 10, 13});
  put(0.0, {0, 1, 0, 0, 0, 0, 1, 0, 0});
  bytes += "\n$EndNodes\n$Elements\n";
  put(Size(), {1, 1, 1, 1}), put(0, {2, 1, 2}), put(Size(), {1, 1, 10, 13, 30});
  return bytes + "\n$EndElements\n";
}

}  // namespace

TEST(Gmsh, AllFormatsGiveTheSameMesh) {
  const Mesh mesh = meshIn(sample("square2.msh"));
  EXPECT_EQ(mesh.points.size(), 45);
  EXPECT_EQ(outline(mesh).size(), 8 + 4 + 8 + 1);
  for (const char* file : {"square2-binary.msh", "square2-v2.msh", "square2-v2-binary.msh",
                           "square2-v2-parametric.msh", "square2-v2-parametric-binary.msh"}) {
    EXPECT_EQ(outline(meshIn(sample(file))), outline(mesh)) << file;
  }
}

TEST(Gmsh, PartitionsAddNothingToTheGroups) {
  const Mesh whole = meshIn(sample("square2.msh"));
  for (const char* file : {"square2-partitioned.msh", "square2-partitioned-binary.msh"}) {
    const Mesh parts = meshIn(sample(file));
    EXPECT_EQ(parts.points.size(), whole.points.size());
    for (const PhysicalGroup& group : whole.groups) {
      EXPECT_EQ(centresOf(parts, group.name), centresOf(whole, group.name)) << file << group.name;
    }
    EXPECT_EQ(notesOn(sample(file)), "");
  }
}

TEST(Gmsh, GroupsThatLostTheirCellsAndVolumesWithoutCellsGetANote) {
  const std::string named =
      kScatteredTags + "$PhysicalNames\n1\n2 4 \"plate\"\n$EndPhysicalNames\n";
  EXPECT_THAT(notesOn(named), AllOf(Not(HasSubstr("SaveAll")), HasSubstr("1 of 4 nodes")));
  EXPECT_THAT(notesOn(replaced(named, "12 2 2 4", "12 2 2 0")), HasSubstr("Mesh.SaveAll"));
  const std::string volume = "$Entities\n0 0 0 1\n8 0 0 0 1 1 1 0 0\n$EndEntities\n$Nodes";
  EXPECT_THAT(notesOn(replaced(sample("square1.msh"), "$Nodes", volume)),
              AllOf(HasSubstr("volume 8"), HasSubstr("Physical Volume")));
}

TEST(Gmsh, EverySavedFormGivesTheSameMesh) {
  for (const char* file : {"square2.msh", "square2-v2.msh"}) {
    auto forms = savedForms(sample(file));
    forms["tabs"] = replaced(replaced(sample(file), " ", "\t"), "\tdroit", " droit");
    forms["lower case"] = lowerCase(sample(file));
    forms["other sections"] = "$Comments\n$Nodes\n$EndComments\n" + sample(file) + "$A\n1\n$EndA\n";
    const auto clean = outline(meshIn(sample(file)));
    for (const auto& [name, text] : forms) EXPECT_EQ(outline(meshIn(text)), clean) << name;
  }
}

TEST(Gmsh, NodesFollowTheirTagsAndUnusedOnesAreDropped) {
  const Mesh mesh = meshIn(kScatteredTags);
  EXPECT_THAT(mesh.points, ElementsAre(Point{0, 0, 0}, Point{1, 0, 0}, Point{0, 1, 0}));
  EXPECT_THAT(mesh.cellNodes, ElementsAre(0, 1, 2));
}

TEST(Gmsh, GroupsWithoutNamesKeepTheirNumbers) {
  EXPECT_THAT(meshIn(kScatteredTags).groups, ElementsAre(testing::FieldsAre(2, 4, "")));
}

TEST(Gmsh, NamesMayHaveAccentsAndRepeatAcrossDimensions) {
  EXPECT_THAT(meshIn(sample("square1.msh")).groups,
              AllOf(testing::Contains(testing::FieldsAre(0, 5, "left")),
                    testing::Contains(testing::FieldsAre(1, 1, "left")),
                    testing::Contains(testing::FieldsAre(2, 2, "côté droit"))));
}

TEST(Gmsh, BinarySizesOfFourOrEightBytesInEitherOrderGiveTheSameMesh) {
  const auto triangle = outline(meshIn(kScatteredTags));
  for (const bool swapped : {false, true}) {
    EXPECT_EQ(outline(meshIn(binaryTriangle<std::uint32_t>(swapped))), triangle);
    EXPECT_EQ(outline(meshIn(binaryTriangle<std::uint64_t>(swapped))), triangle);
  }
}

TEST(Gmsh, EveryTruncationIsRefused) {
  for (const std::string& whole : {kScatteredTags, binaryTriangle<std::uint64_t>(false)}) {
    for (std::size_t size = 0; size + 1 < whole.size(); ++size) {
      EXPECT_NE(refusalOf(whole.substr(0, size)), "no error") << size;
    }
  }
}

TEST(Gmsh, ErrorsGiveFileLineAndCause) {
  const auto changed = [](const char* old, const char* with) {
    return refusalOf(replaced(kScatteredTags, old, with));
  };
  EXPECT_THAT(changed("2.2", "4.0"), HasSubstr("input:2: the format"));
  EXPECT_THAT(changed("\n4\n", "\n1000000000000\n"), HasSubstr("input:5: the file promises"));
  EXPECT_THAT(changed("30 1 0", "30 1,5 0"), AllOf(HasSubstr("input:9: "), HasSubstr("comma")));
  EXPECT_THAT(changed("1 7 30", "1 8 30"), HasSubstr("input:13: cell 12 uses the node 8"));
  EXPECT_THAT(changed("12 2 2", "12 23 2"), AllOf(HasSubstr("input:13: "), HasSubstr("-order")));
  EXPECT_THAT(changed("99 5", "30 5"), HasSubstr("two nodes have the tag 30"));
}

TEST(Gmsh, ACellThatIsListedTwiceCountsOnce) {
  const std::string twice =
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"
      "$Elements\n4\n1 2 1 7 1 2 3\n2 2 1 7 3 2 1\n3 1 1 8 1 2\n4 1 1 8 2 1\n$EndElements\n";
  EXPECT_THAT(meshIn(twice).cells, SizeIs(2));
  EXPECT_THAT(notesOn(twice), HasSubstr("1 cells have the same nodes"));
  EXPECT_EQ(notesOn(replaced(twice, "2 2 1 7", "2 2 1 9")), "");
}

}  // namespace MueLuAMGe::Testing
