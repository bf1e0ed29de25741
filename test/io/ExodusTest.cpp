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

TEST(Exodus, SidesOfAFlatTriangleMayCountAsThoseOfAShell) {
  for (const char* file : {"edges", "shell"}) {
    EXPECT_THAT(centresOf(meshIn(exodusSample(file)), "surface_7"),
                ElementsAre(Point{0.5, 0, 0}, Point{0.5, 0.5, 0}))
        << file;
  }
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
