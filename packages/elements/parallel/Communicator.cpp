#include "elements/parallel/Communicator.hpp"

#include <algorithm>
#include <numeric>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kMailTag = 27181;

/// MPI counts are ints, so longer messages travel in pieces, which arrive in order.
constexpr std::size_t kPieceBytes = std::size_t{1} << 30;

void receiveWaitingPiece(MPI_Comm comm, std::map<int, std::vector<char>>& received) {
  int waiting = 0;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, kMailTag, comm, &waiting, &status);
  if (waiting == 0) return;
  int count = 0;
  MPI_Get_count(&status, MPI_BYTE, &count);
  std::vector<char>& bytes = received[status.MPI_SOURCE];
  bytes.resize(bytes.size() + count);
  MPI_Recv(bytes.data() + bytes.size() - count, count, MPI_BYTE, status.MPI_SOURCE, kMailTag, comm,
           MPI_STATUS_IGNORE);
}

}  // namespace

Communicator::Communicator(MPI_Comm comm) : comm_(comm) {
  MPI_Comm_rank(comm_, &rank_);
  MPI_Comm_size(comm_, &size_);
}

double Communicator::sum(double value) const { return sum(std::vector<double>{value})[0]; }

std::vector<double> Communicator::sum(std::vector<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                comm_);
  return values;
}

double Communicator::max(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, comm_);
  return value;
}

long long Communicator::sumBefore(long long value) const {
  long long upToHere = 0;
  MPI_Scan(&value, &upToHere, 1, MPI_LONG_LONG, MPI_SUM, comm_);
  return upToHere - value;
}

// Synchronous sends, then a non-blocking barrier: once it completes, all mail has been received.
Mail Communicator::exchange(Mail outgoing) const {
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
      MPI_Issend(&bytes[first], count, MPI_BYTE, target, kMailTag, comm_, &sends.emplace_back());
    }
  }
  for (int sent = 0; sent == 0;) {
    receiveWaitingPiece(comm_, received);
    MPI_Testall(static_cast<int>(sends.size()), sends.data(), &sent, MPI_STATUSES_IGNORE);
  }
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm_, &barrier);
  for (int done = 0; done == 0;) {
    receiveWaitingPiece(comm_, received);
    MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
  }
  MPI_Barrier(comm_);  // keeps a fast rank's next exchange out of a slow rank's probes

  Mail incoming;
  for (auto& [source, bytes] : received) incoming[source].bytes_ = std::move(bytes);
  return incoming;
}

std::vector<Message> Communicator::gatherAll(const Message& mine) const {
  const auto count = static_cast<int>(mine.bytes_.size());
  std::vector<int> counts(size_);
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, comm_);
  std::vector<int> starts(size_ + 1, 0);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<char> all(starts.back());
  MPI_Allgatherv(mine.bytes_.data(), count, MPI_BYTE, all.data(), counts.data(), starts.data(),
                 MPI_BYTE, comm_);
  std::vector<Message> messages(size_);
  for (int r = 0; r < size_; ++r) messages[r].write(all.data() + starts[r], counts[r]);
  return messages;
}

void Communicator::throwIfAny(const std::string& complaint) const {
  const auto speaker = static_cast<int>(min(complaint.empty() ? size_ : rank_));
  if (speaker == size_) return;
  auto length = static_cast<int>(complaint.size());
  MPI_Bcast(&length, 1, MPI_INT, speaker, comm_);
  std::string text = complaint;
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, speaker, comm_);
  throw InputError(text);
}

}  // namespace MueLuAMGe
