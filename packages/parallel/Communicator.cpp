#include "parallel/Communicator.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>

#include "kernels/sparse/Graph.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kMailTag = 27184;  // and the next

/// MPI counts are ints, so longer messages travel in pieces, which arrive in order.
constexpr std::size_t kPieceBytes = std::size_t{1} << 30;

void receiveWaitingPiece(MPI_Comm comm, int tag, std::map<int, std::vector<char>>& received) {
  int waiting = 0;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, tag, comm, &waiting, &status);
  if (waiting == 0) return;
  int count = 0;
  MPI_Get_count(&status, MPI_BYTE, &count);
  std::vector<char>& bytes = received[status.MPI_SOURCE];
  bytes.resize(bytes.size() + count);
  MPI_Recv(bytes.data() + bytes.size() - count, count, MPI_BYTE, status.MPI_SOURCE, tag, comm,
           MPI_STATUS_IGNORE);
}

/// What is kept as an attribute of the given communicator.
struct Duplicate {
  MPI_Comm comm = MPI_COMM_NULL;
  unsigned exchanges = 0;
};

/// MPI_Finalize may drop the attributes of MPI_COMM_WORLD when no call is allowed any more.
int freeDuplicate(MPI_Comm /*given*/, int /*key*/, void* value, void* /*state*/) {
  const std::unique_ptr<Duplicate> duplicate(static_cast<Duplicate*>(value));
  int finalized = 0;
  MPI_Finalized(&finalized);
  return finalized != 0 ? MPI_SUCCESS : MPI_Comm_free(&duplicate->comm);
}

Duplicate& duplicateOf(MPI_Comm given) {
  static const int key = [] {
    int created = MPI_KEYVAL_INVALID;
    MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, freeDuplicate, &created, nullptr);
    return created;
  }();
  Duplicate* duplicate = nullptr;
  int found = 0;
  MPI_Comm_get_attr(given, key, static_cast<void*>(&duplicate), &found);
  if (found != 0) return *duplicate;
  duplicate = new Duplicate;
  MPI_Comm_dup(given, &duplicate->comm);
  MPI_Comm_set_attr(given, key, duplicate);
  return *duplicate;
}

}  // namespace

Communicator::Communicator(MPI_Comm comm) : given_(comm) {
  MPI_Comm_rank(given_, &rank_);
  MPI_Comm_size(given_, &size_);
}

MPI_Comm Communicator::raw() const { return duplicateOf(given_).comm; }

double Communicator::sum(double value) const { return sum(std::vector<double>{value})[0]; }

std::vector<double> Communicator::sum(std::vector<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), checkedIndex(values.size()), MPI_DOUBLE, MPI_SUM,
                raw());
  return values;
}

double Communicator::max(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, raw());
  return value;
}

long long Communicator::sumBefore(long long value) const {
  long long upToHere = 0;
  MPI_Scan(&value, &upToHere, 1, MPI_LONG_LONG, MPI_SUM, raw());
  return upToHere - value;
}

// Synchronous sends, then a non-blocking barrier: once it completes, all mail has been received.
Mail Communicator::exchange(Mail outgoing) const {
  MPI_Comm comm = raw();
  // A fast rank is at most one exchange ahead, so two tags keep its mail from a slow rank's probes.
  const int tag = kMailTag + static_cast<int>(duplicateOf(given_).exchanges++ % 2);
  std::map<int, std::vector<char>> received;
  std::vector<MPI_Request> sends;
  for (auto& [target, message] : outgoing) {
    std::vector<char>& bytes = message.bytes_;
    if (target == rank_) {
      received[rank_].swap(bytes);
      continue;
    }
    for (std::size_t first = 0; first < bytes.size(); first += kPieceBytes) {
      const auto count = static_cast<int>(std::min(kPieceBytes, bytes.size() - first));
      MPI_Issend(&bytes[first], count, MPI_BYTE, target, tag, comm, &sends.emplace_back());
    }
  }
  for (int sent = 0; sent == 0;) {
    receiveWaitingPiece(comm, tag, received);
    MPI_Testall(static_cast<int>(sends.size()), sends.data(), &sent, MPI_STATUSES_IGNORE);
  }
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &barrier);
  for (int done = 0; done == 0;) {
    receiveWaitingPiece(comm, tag, received);
    MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
  }

  Mail incoming;
  for (auto& [source, bytes] : received) incoming[source].bytes_ = std::move(bytes);
  return incoming;
}

std::vector<int> Communicator::gatherAll(int mine) const {
  std::vector<int> all(size_);
  MPI_Allgather(&mine, 1, MPI_INT, all.data(), 1, MPI_INT, raw());
  return all;
}

std::vector<Message> Communicator::gatherAll(const Message& mine) const {
  if (sum(static_cast<double>(mine.bytes_.size())) > std::numeric_limits<int>::max())
    throw InputError("the ranks have more than 2 GB to tell each other; use a smaller problem");
  const auto count = static_cast<int>(mine.bytes_.size());
  const std::vector<int> counts = gatherAll(count);
  const std::vector<int> starts = startsOf(counts);
  std::vector<char> all(starts.back());
  MPI_Allgatherv(mine.bytes_.data(), count, MPI_BYTE, all.data(), counts.data(), starts.data(),
                 MPI_BYTE, raw());
  std::vector<Message> messages(size_);
  for (int r = 0; r < size_; ++r) messages[r].write(all.data() + starts[r], counts[r]);
  return messages;
}

void Communicator::throwIfAny(const std::string& complaint, bool isIndefinite) const {
  const auto speaker = static_cast<int>(min(complaint.empty() ? size_ : rank_));
  if (speaker == size_) return;
  auto length = static_cast<int>(complaint.size());
  MPI_Bcast(&length, 1, MPI_INT, speaker, raw());
  std::string text = complaint;
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, speaker, raw());
  if (any(isIndefinite && rank_ == speaker)) throw IndefiniteMatrix(text);
  throw InputError(text);
}

}  // namespace MueLuAMGe
