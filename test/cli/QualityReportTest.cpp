#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "MueLuAMGe/Solve.hpp"
#include "cli/commands/Setup.hpp"
#include "cli/report/Output.hpp"

namespace MueLuAMGe::Cli {
namespace {

using testing::HasSubstr;

/// Diffusion on the tutorial's mesh, with aligned aggregation.
class MeshWithQuality : public testing::Test {
 protected:
  MeshWithQuality() {
    options.input = AMGE_EXAMPLES "/bracket/bracket.msh";
    options.mesh.physics = Physics::kDiffusion;
    options.mesh.supports = {"1"};
    options.method = "aligned-aggregation";
    input = prepareInput(options, world, out);
  }

  Multigrid setUp() const { return {input.system, chooseParameters(options, world)}; }
  QualityReport judge(const Multigrid& multigrid) {
    return reportQuality(multigrid.cycle(), input.system.elements, input.mesh, world, out);
  }

  static std::string take(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    std::filesystem::remove(path);
    return text.str();
  }

  const Communicator world{MPI_COMM_WORLD};
  Options options;
  std::ostringstream out;
  PreparedInput input;
};

TEST_F(MeshWithQuality, NamesTheWorstAggregateInTheOutputTheJsonAndTheVtu) {
  const Multigrid multigrid = setUp();
  Fields fields;
  fields.quality = judge(multigrid);
  const Quality quality = fields.quality->quality;
  const std::string name = "quality" + std::to_string(world.size());
  options.jsonFile = name + ".json";
  options.solutionFile = name + ".vtu";
  writeReports(options, {{"quality", toJson(*fields.quality)}}, {}, world);
  writeFields(options, input, *input.system.rhs, fields, world);
  if (world.rank() > 0) return;

  const AggregateQuality& worst = quality.worst.front();
  EXPECT_THAT(out.str(), HasSubstr("aggregate " + std::to_string(worst.number) + ": mu "));
  EXPECT_THAT(out.str(), HasSubstr(" around ("));
  const auto json = nlohmann::json::parse(take(options.jsonFile)).at("quality");
  EXPECT_EQ(json.at("two_grid_bound"), quality.twoGridBound);
  EXPECT_EQ(json.at("worst").at(0).at("unknowns").get<std::vector<GlobalIndex>>(), worst.unknowns);
  EXPECT_THAT(take(options.solutionFile), HasSubstr("Name=\"quality aggregate\""));
  EXPECT_EQ(fields.quality->fields[0].table.values[worst.unknowns[0]], quality.largestMu);
  EXPECT_EQ(fields.quality->fields[1].table.values[worst.unknowns[0]], worst.number);
}

TEST_F(MeshWithQuality, SaysWhyOneLevelHasNoQuality) {
  options.settings = {{"max levels", "1"}};
  const QualityReport report = judge(setUp());
  EXPECT_THAT(out.str(), HasSubstr("one level only"));
  EXPECT_THAT(toJson(report).dump(), HasSubstr("\"refusal\":\"there is one level"));
}

TEST_F(MeshWithQuality, GetsAFlexibleSolverForItsKCycleUnlessOneIsGiven) {
  const Multigrid multigrid = setUp();
  const CrsMatrix& matrix = *input.system.matrix;
  MultiVector x(matrix.getRowMap(), 1);
  const auto run = [&](const Operator& cycle, KrylovMethod method) {
    return MueLuAMGe::solve(matrix, cycle, *input.system.rhs, x, {1e-8, 40, method});
  };
  EXPECT_EQ(run(multigrid.cycle(), KrylovMethod::automatic).method, KrylovMethod::flexibleCg);
  EXPECT_EQ(run(matrix, KrylovMethod::automatic).method, KrylovMethod::cg);
  EXPECT_EQ(run(multigrid.cycle(), KrylovMethod::cg).method, KrylovMethod::cg);

  for (const KrylovMethod method : {KrylovMethod::flexibleCg, KrylovMethod::gmres}) {
    const Convergence result = run(multigrid.cycle(), method).columns[0];
    EXPECT_TRUE(result.converged);
    if (world.rank() > 0) continue;
    EXPECT_EQ(result.history.size(), result.iterations + 1U);
    EXPECT_NEAR(result.history.back(), result.residual, 0.05 * result.residual);
  }
}

}  // namespace
}  // namespace MueLuAMGe::Cli
