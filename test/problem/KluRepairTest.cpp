#include <gtest/gtest.h>

#include <Amesos2.hpp>

#include "gallery/Box.hpp"
#include "parallel/Communicator.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe {
namespace {

TEST(Amesos2, KluSolvesExactlyOnAnyNumberOfRanks) {
  const Communicator comm(MPI_COMM_WORLD);
  const Gallery::Box box({6, 6}, Gallery::kLowX);
  const LinearSystem system = assemble(
      Gallery::diffusion(box, Gallery::isotropic(1), {comm.rank(), comm.size()}), comm.raw());
  const auto x = Teuchos::rcp(new MultiVector(system.rhs->getMap(), 1));
  Amesos2::create<CrsMatrix, MultiVector>("Klu", system.matrix, x, system.rhs)->solve();
  system.matrix->apply(*x, *system.rhs, Teuchos::NO_TRANS, -1, 1);
  EXPECT_LT(system.rhs->getVector(0)->norm2(), 1e-12);
}

}  // namespace
}  // namespace MueLuAMGe
