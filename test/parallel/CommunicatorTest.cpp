#include <gmock/gmock.h>

#include "MueLuAMGe/Error.hpp"
#include "elements/level/ElementSet.hpp"
#include "parallel/Halo.hpp"

namespace MueLuAMGe {
namespace {

/// Each rank owns one node of two unknowns, and knows that of the next rank.
NodeSpace ring(const Communicator& comm) {
  NodeSpace space(comm, {0, 2});
  space.include({(comm.rank() + 1) % comm.size(), 0}, 2);
  return space;
}

TEST(Communicator, ExchangesPassAWildcardReceiveOfTheApplication) {
  const Communicator comm(MPI_COMM_WORLD);
  const int next = (comm.rank() + 1) % comm.size();
  int received = -1;
  MPI_Request wildcard = MPI_REQUEST_NULL;
  MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &wildcard);
  const NodeSpace space = ring(comm);
  EXPECT_EQ(withGhostNodes(space, std::vector<int>{comm.rank()}).back(), next);
  EXPECT_EQ(withGhosts(space, std::vector<GlobalIndex>{-1, comm.rank()}).back(), next);
  const Vector owned = upload("owned", std::vector<double>(2, comm.rank()));
  EXPECT_EQ(download(withGhosts(space, owned)).back(), next);
  MPI_Send(&next, 1, MPI_INT, next, 0, MPI_COMM_WORLD);
  MPI_Wait(&wildcard, MPI_STATUS_IGNORE);
  EXPECT_EQ(received, comm.rank());
}

int countDeletion(MPI_Comm /*comm*/, int /*key*/, void* count, void* /*state*/) {
  ++*static_cast<int*>(count);
  return MPI_SUCCESS;
}

TEST(Communicator, DuplicateIsMadeOnceAndFreedWithTheOriginal) {
  MPI_Comm original = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &original);
  if (Communicator(MPI_COMM_WORLD).rank() == 0) {
    EXPECT_EQ(Communicator(original).rank(), 0);  // would hang if it communicated
  }
  MPI_Comm duplicate = Communicator(original).raw();
  EXPECT_NE(duplicate, original);
  EXPECT_NE(duplicate, Communicator(MPI_COMM_WORLD).raw());
  EXPECT_EQ(duplicate, Communicator(original).raw());
  int key = MPI_KEYVAL_INVALID;
  int deletions = 0;
  MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, countDeletion, &key, nullptr);
  MPI_Comm_set_attr(duplicate, key, &deletions);
  MPI_Comm_free(&original);
  EXPECT_EQ(deletions, 1);
  MPI_Comm_free_keyval(&key);
}

TEST(Communicator, OneRankThatIsTooLargeIsRefusedOnAll) {
  const Communicator comm(MPI_COMM_WORLD);
  const auto work = [&] {
    if (comm.rank() == comm.size() - 1) elementsOnNodes({{0, 1, 2}, {0, 0}}, {0, 1 << 30}, {});
  };
  EXPECT_THAT([&] { comm.together(work); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("use more ranks")));
}

TEST(NodeSpace, RefusesGhostsBeyondItsOffsets) {
  const Communicator comm(MPI_COMM_WORLD);
  NodeSpace space(comm, {0, 1 << 30});
  EXPECT_THROW(space.include({comm.rank() + 1, 0}, 1 << 30), RankTooLarge);
}

}  // namespace
}  // namespace MueLuAMGe
