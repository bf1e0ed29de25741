#include "io/MeshOutline.hpp"
#include "io/meshes/NetCdf.hpp"
#include "io/output/ExodusResults.hpp"

namespace MueLuAMGe::Testing {
namespace {

std::string exodusSample(const std::string& form) {
  return readBytes(AMGE_NUMPY_SAMPLES "/" + form + ".exo");
}

}  // namespace

TEST(Exodus, EveryFormOfNetCdfGivesTheSameMesh) {
  const auto classic = outline(meshIn(exodusSample("NETCDF3_CLASSIC")));
  for (const char* form :
       {"NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4_CLASSIC", "NETCDF4"}) {
    EXPECT_EQ(outline(meshIn(exodusSample(form))), classic) << form;
  }
}

TEST(Exodus, BlocksSideSetsAndNodeSetsBecomeGroups) {
  const Mesh mesh = meshIn(exodusSample("NETCDF4"));
  EXPECT_THAT(centresOf(mesh, "Steel"), ElementsAre(Point{0.5, 0.5, 0.5}));
  EXPECT_THAT(centresOf(mesh, "block_20"), ElementsAre(Point{0.5, 0.5, 1.2}));
  EXPECT_THAT(centresOf(mesh, "x0"), ElementsAre(Point{0, 0.5, 0.5}));
  EXPECT_THAT(centresOf(mesh, "z0"), ElementsAre(Point{0.5, 0.5, 0}, Point{1.33, 0.33, 0}));
  EXPECT_THAT(centresOf(mesh, "y0"),
              ElementsAre(Point{0.5, 0, 0.5}, Point{1.33, 0, -0.33}, Point{1.5, 0, 0.5}));
  EXPECT_THAT(centresOf(mesh, "surface_4"), ElementsAre(Point{0.5, 0.17, 1.33}));
  EXPECT_THAT(centresOf(mesh, "nodelist_1"), ElementsAre(Point{0.5, 0.5, 2}, Point{1, 0, -1}));
}

TEST(Exodus, SidesOfEveryTypeHaveTheNodesThatSeacasGivesThem) {
  int sides = 0;
  for (const auto& file : std::filesystem::directory_iterator(AMGE_NUMPY_SAMPLES "/sides")) {
    const Mesh mesh = meshIn(readBytes(file.path()));
    std::map<std::string, std::set<std::size_t>> nodes;
    for (const PhysicalGroup& group : mesh.groups) {
      for (const Cell& cell : mesh.cells) {
        if (!mesh.isIn(cell, group)) continue;
        nodes[group.name].insert(mesh.nodes(cell), mesh.nodes(cell) + cell.type->nodes);
      }
    }
    for (char k = '1'; nodes.count(std::string("nodelist_") + k) > 0; ++k, ++sides) {
      EXPECT_EQ(nodes[std::string("surface_") + k], nodes[std::string("nodelist_") + k])
          << file << k;
    }
  }
  EXPECT_EQ(sides, 217);
}

TEST(Exodus, FlatTrianglesAreShellsUnlessTheirSidesShowOtherwise) {
  const auto centres = [](const char* file) {
    return centresOf(meshIn(exodusSample(file)), "surface_1");
  };
  EXPECT_THAT(centres("shell"), ElementsAre(Point{0, 0.5, 0}, Point{0.5, 0, 0}));
  EXPECT_THAT(centres("first-edge"), ElementsAre(Point{0.5, 0, 0}));
  EXPECT_THAT(centres("faces"), ElementsAre(Point{0.33, 0.67, 0}, Point{0.67, 0.33, 0}));
  EXPECT_EQ(centres("edges"), centres("shell"));
  EXPECT_THAT(notesOn(exodusSample("edges")), HasSubstr("read as their edges"));
}

TEST(Exodus, TruncationAndUnknownCellsAreRefused) {
  for (const char* form : {"NETCDF3_CLASSIC", "NETCDF4"}) {
    const std::string whole = exodusSample(form);
    for (std::size_t size = 8; size < whole.size(); size += whole.size() / 20) {
      EXPECT_THAT(refusalOf(whole.substr(0, size)), HasSubstr("truncated")) << form << size;
    }
  }
  EXPECT_THAT(refusalOf(replaced(exodusSample("NETCDF3_CLASSIC"), "WEDGE6", "NFACED")),
              HasSubstr("\"block_30\" has cells of the type \"NFACED\""));
}

TEST(Exodus, WrittenResultsReadBackWithTheirCellsAndField) {
  for (const char* file : {"shapes1.msh", "shapes2.msh", "shapes2-serendipity.msh"}) {
    Mesh mesh = meshIn(sample(file));
    DenseTable field{mesh.points.size(), 2, {}};
    std::vector<double> heights;
    for (const Point& p : mesh.points) {
      field.values.insert(field.values.end(), {p[0], heights.emplace_back(p[2])});
    }
    writeExodus(scratchPath("out.exo"), mesh, {{"u", field}});
    const std::string bytes = readBytes(scratchPath("out.exo"));
    Mesh copy = meshIn(bytes);
    EXPECT_THAT(centresOf(copy, "right"), AllOf(Not(IsEmpty()), Each(ElementsAre(3, _, _))));
    for (Mesh* one : {&mesh, &copy}) {
      const auto isMark = [&](const Cell& cell) { return !one->isBody(cell); };
      one->cells.erase(std::remove_if(one->cells.begin(), one->cells.end(), isMark),
                       one->cells.end());
      one->groups.clear();
    }
    EXPECT_EQ(outline(copy), outline(mesh)) << file;
    const NetCdfFile written(bytes, "out");
    EXPECT_THAT(written.texts("name_nod_var"), ElementsAre("u_x", "u_y"));
    EXPECT_EQ(written.reals("vals_nod_var2", field.rows), heights);
  }
}

}  // namespace MueLuAMGe::Testing
