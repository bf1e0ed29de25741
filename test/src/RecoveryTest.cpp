// Elements that are made from the matrix, where an application gives none.

#include "Model.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "elements/level/LevelImport.hpp"
#include "parallel/TpetraBridge.hpp"
#include "saddle/SaddlePoint.hpp"

namespace MueLuAMGe::Testing {
namespace {

LinearSystem smallGalleryProblem(const std::string& name, double scale) {
  const Communicator world(MPI_COMM_WORLD);
  return assemble(Gallery::makeProblem(name, {scale}, {world.rank(), world.size()}),
                  MPI_COMM_WORLD);
}

ParameterList withCoordinatesOf(const LinearSystem& system) {
  ParameterList list = withModes();
  list.sublist("user data").set("Coordinates", system.coordinates);
  return list;
}

double figureOf(const Preconditioner& cycle, const std::string& name) {
  return report(cycle).levels.at(0).figures.at(name);
}

TEST(Recovery, FindsTheCellsOfAScalarMatrixAndDoesAsWellAsWithThem) {
  const LinearSystem system = smallGalleryProblem("contrast3d", 0.03);
  const auto cycle = createPreconditioner(system.matrix, withModes());
  const double cells = Communicator(MPI_COMM_WORLD).sum(system.elements.size());
  EXPECT_NEAR(figureOf(*cycle, "recovered elements") / cells, 1, 0.15);
  EXPECT_LE(iterationsOf(system, *cycle), 1.25 * Solve(system, withModes()).iterations);
}

TEST(Recovery, FromCoordinatesSolvesACompositeFasterThanLumping) {
  const LinearSystem system = smallGalleryProblem("composite3d", 0.04);
  ParameterList list = withCoordinatesOf(system);
  const auto cycle = createPreconditioner(system.matrix, list);
  EXPECT_EQ(figureOf(*cycle, "smooth vectors"), 6);
  const int recovered = iterationsOf(system, *cycle);
  EXPECT_LE(recovered, 30);
  setOption(list, "agglomeration: recover elements", "false");
  EXPECT_GT(iterationsOf(system, *createPreconditioner(system.matrix, list)), 1.5 * recovered);
}

TEST(Recovery, FindsTheBlockSizeWithoutCoordinates) {
  const LinearSystem system = beamWithRigidBodyModes();
  const auto cycle = createPreconditioner(system.matrix, spectral());
  EXPECT_EQ(figureOf(*cycle, "smooth vectors"), 3);
  EXPECT_LE(iterationsOf(system, *cycle), 75);
}

TEST(Recovery, TakesNoRotationsFromWrongCoordinates) {
  const LinearSystem system = beamWithRigidBodyModes();
  system.coordinates->randomize();
  const auto cycle = createPreconditioner(system.matrix, withCoordinatesOf(system));
  EXPECT_EQ(figureOf(*cycle, "smooth vectors"), 3);
  system.coordinates->putScalar(std::nan(""));
  EXPECT_THAT(report(*createPreconditioner(system.matrix, withCoordinatesOf(system))).warnings,
              testing::Contains(HasSubstr("coordinates are ignored")));
}

TEST(Recovery, GivesSemidefiniteElementsThatRigidMotionsDoNotStrain) {
  const LinearSystem system = assemble(beam(0.45, Gallery::kNoFace), MPI_COMM_SELF);
  MatrixHints hints{3, {}, {}};
  for (std::size_t k = 0; k < 6; ++k) {
    const auto mode = system.nullspace->getData(k);
    hints.nullspace.emplace_back(mode.begin(), mode.end());
  }
  ImportOptions options{true, 1, nullptr};
  options.hints = &hints;
  const ImportedLevel level = importLevel(rowsOf(*system.matrix), nullptr, options);
  ASSERT_GT(level.recoveredElements, 0);
  const ElementsOnHost matrices(level.elements->matrices);
  for (int e = 0; e < level.elements->size(); ++e) {
    const Indices unknowns = level.elements->unknowns[e];
    const auto energyOf = [&](const auto& valueAt) {
      double energy = 0;
      const double* entry = matrices[e];
      for (int i = 0; i < unknowns.size(); ++i) {
        for (int j = 0; j <= i; ++j)
          energy += (i == j ? 1 : 2) * *entry++ * valueAt(unknowns[i]) * valueAt(unknowns[j]);
      }
      return energy;
    };
    const double random = energyOf([&](int i) { return noise(i + 10000 * e); });
    ASSERT_GT(random, 0);
    for (const std::vector<double>& mode : hints.nullspace) {
      ASSERT_NEAR(energyOf([&](int i) { return mode[level.system->numbering.rowOfUnknown[i]]; }), 0,
                  1e-9 * random);
    }
  }
}

}  // namespace
}  // namespace MueLuAMGe::Testing
