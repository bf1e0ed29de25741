// What threads and GPUs need, checked on whatever backend there is.

#include <Kokkos_DynRankView.hpp>

#include "Model.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "MueLuAMGe/Solve.hpp"
#include "kernels/Device.hpp"
#include "support/GuardedMemory.hpp"

namespace MueLuAMGe::Testing {
namespace {

ParameterList onTwoLevels(const std::string& method) {
  ParameterList list = methodParameters(method);
  setOption(list, "max levels", "2");
  setOption(list, "coarse: max size", "40");
  return list;
}

std::vector<ParameterList> everyPath() {
  std::vector<ParameterList> lists{spectral(),
                                   withModes(),
                                   spectral({{"smoother: method", "chebyshev"}}),
                                   spectral({{"smoother: method", "schwarz"}}),
                                   spectral({{"cycle type", "K"}}),
                                   ParameterList()};
  for (const std::string& method : methodNames()) {
    if (method != "muelu-sa" && method != "direct") lists.push_back(onTwoLevels(method));
  }
  return lists;
}

MultiVector cycled(const LinearSystem& system, const ParameterList& list) {
  return times(*createPreconditioner(system.matrix, system.elements, list), *system.rhs);
}

TEST(Threads, TwoSetUpsAgreeToTheLastBit) {
  const LinearSystem system = Model(square()).build();
  const ForcedShares forced(3);
  for (const ParameterList& list : everyPath())
    EXPECT_EQ(relativeDistance(cycled(system, list), cycled(system, list)), 0) << list;
}

TEST(Threads, LeaveTheCycleSymmetricAndTheIterationsNearlyAsTheyAre) {
  const LinearSystem system = Model(beam()).build();
  for (const ParameterList& list : {spectral(), spectral({{"smoother: method", "schwarz"}})}) {
    const auto on = [&](int shares) {
      const ForcedShares forced(shares);
      return Solve(system, list);
    };
    const int serial = on(1).iterations;
    for (const int shares : {2, 4}) {
      const Solve threaded = on(shares);
      EXPECT_LE(threaded.iterations, 1.15 * serial + 1);
      EXPECT_LT(asymmetry(*threaded.preconditioner), 1e-5);
    }
  }
}

TEST(DeviceMemory, IsNeverReadByTheHost) {
  LinearSystem system = Model(square()).build();
  const LinearSystem solid = beamWithRigidBodyModes();
  const auto iterations = [&] {
    std::vector<int> counts;
    for (const ParameterList& list : everyPath()) counts.push_back(Solve(system, list).iterations);
    counts.push_back(Solve(solid).iterations);
    const auto withoutElements = createPreconditioner(system.matrix, Elements(), spectral());
    counts.push_back(iterationsOf(system, *withoutElements));
    return counts;
  };
  const std::vector<int> shared = iterations();
  const GuardedMemory guard;
  EXPECT_FALSE(GuardedMemory::isReadable(zeros<int>("guarded", 1).data()));
  EXPECT_EQ(iterations(), shared);
}

TEST(DeviceMemory, OnlyTheHaloLeavesItInACycle) {
  const LinearSystem system = Model(beam()).build();
  const GuardedMemory guard;
  const auto cycle = createPreconditioner(system.matrix, system.elements, spectral());
  const double before = GuardedMemory::downloadedBytes();
  times(*cycle, *system.rhs);
  const double vector = sizeof(double) * system.rhs->getLocalLength();
  EXPECT_LE(GuardedMemory::downloadedBytes() - before,
            system.matrix->getComm()->getSize() > 1 ? vector : 0);
}

/// This rank's elements of a model, as Panzer has them: ids on the host, matrices on the device.
struct Cells {
  explicit Cells(const Model& model) {
    const Communicator world(MPI_COMM_WORLD);
    constexpr std::size_t dofs = 4;
    const std::size_t count = (model.elements.size() - world.rank() - 1) / world.size() + 1;
    ids = decltype(ids)("ids", count, dofs);
    matrices = decltype(matrices)("matrices", count, dofs, dofs);
    const auto host = Kokkos::create_mirror_view(matrices);
    for (std::size_t cell = 0; cell < count; ++cell) {
      const Model::Element& element = model.elements[cell * world.size() + world.rank()];
      one.add(element.ids, element.matrix);
      const std::size_t kept = element.ids.size();
      for (std::size_t i = 0; i < dofs; ++i) {
        ids(cell, i) = i < kept ? static_cast<int>(element.ids[i]) : -1;
        for (std::size_t j = 0; i < kept && j < kept; ++j)
          host(cell, i, j) = element.matrix[i * kept + j];
      }
    }
    Kokkos::deep_copy(matrices, host);
  }

  Kokkos::View<int**, Kokkos::HostSpace> ids;
  Kokkos::DynRankView<double, Kokkos::LayoutLeft> matrices;
  Elements one;  ///< the same, added one by one
};

TEST(ElementViews, GiveTheSameCycleAndStayOnTheDevice) {
  const Model model(square());
  const LinearSystem system = model.build();
  const Cells cells(model);
  const GuardedMemory guard;
  Elements elements;
  elements.addCells(cells.ids, cells.matrices);
  EXPECT_LT(GuardedMemory::downloadedBytes(), 100);
  const auto cycleWith = [&](const Elements& given) {
    return times(*createPreconditioner(system.matrix, given, spectral()), *system.rhs);
  };
  const double start = GuardedMemory::downloadedBytes();
  const MultiVector fromViews = cycleWith(elements);
  const double middle = GuardedMemory::downloadedBytes();
  EXPECT_EQ(relativeDistance(fromViews, cycleWith(cells.one)), 0);
  EXPECT_EQ(middle - start, GuardedMemory::downloadedBytes() - middle);
}

TEST(ElementViews, TakeRepeatedEliminatedAndUnsymmetricOnesAsAddDoes) {
  for (const double skew : {0.0, 0.1}) {
    Model model(square(Gallery::kNoFace));
    model.elements[0].ids[1] = model.elements[0].ids[2] = 7;
    model.elements[1].ids[3] = -1;
    model.elements[0].matrix[3] += skew;
    const Cells cells(model);
    Elements elements;
    elements.addCells(cells.ids, cells.matrices);
    elements.addCells(Kokkos::create_mirror_view_and_copy(Memory(), cells.ids), cells.matrices);
    ASSERT_EQ(elements.size(), 2 * cells.one.size());
    EXPECT_EQ(elements.isSymmetric(), cells.one.isSymmetric());
    for (std::size_t e = 0; e < elements.size(); ++e) {
      const std::size_t same = e % cells.one.size();
      ASSERT_EQ(elements.unknownCount(e), cells.one.unknownCount(same));
      for (std::size_t i = 0; i < elements.unknownCount(e); ++i) {
        ASSERT_EQ(elements.unknowns(e)[i], cells.one.unknowns(same)[i]);
        for (std::size_t j = 0; j <= i; ++j)
          ASSERT_EQ(elements.entry(e, i, j), cells.one.entry(same, i, j));
      }
    }
  }
}

TEST(ElementViews, OfTheWrongShapeOrWithNanAreADefect) {
  Cells cells{Model(square())};
  Elements misshapen;
  misshapen.addCells(cells.ids, Kokkos::View<double***>("matrices", cells.ids.extent(0), 2, 2));
  EXPECT_THAT(misshapen.defect(), HasSubstr("(cell, dof, dof)"));
  Kokkos::deep_copy(cells.matrices, std::nan(""));
  Elements spoilt;
  spoilt.addCells(cells.ids, cells.matrices);
  EXPECT_THAT(spoilt.defect(), HasSubstr("NaN"));
}

}  // namespace
}  // namespace MueLuAMGe::Testing
