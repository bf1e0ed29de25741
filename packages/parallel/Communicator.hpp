#pragma once

#include <mpi.h>

#include <cstring>
#include <exception>
#include <map>
#include <new>
#include <string>
#include <type_traits>
#include <vector>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe {

/// Values for another rank, read back in the order in which they were written.
class Message {
 public:
  template <class T>
  void write(const T* values, std::size_t count) {
    static_assert(std::is_trivially_copyable_v<T>);
    const auto* first = reinterpret_cast<const char*>(values);
    bytes_.insert(bytes_.end(), first, first + count * sizeof(T));
  }
  template <class T>
  void write(const T& value) {
    write(&value, 1);
  }

  template <class T>
  void read(T* values, std::size_t count) {
    if (count > 0) std::memcpy(values, bytes_.data() + position_, count * sizeof(T));
    position_ += count * sizeof(T);
  }
  template <class T>
  T read() {
    T value;
    read(&value, 1);
    return value;
  }
  template <class T>
  void readOnto(std::vector<T>& values, std::size_t count) {
    values.resize(values.size() + count);
    read(values.data() + values.size() - count, count);
  }
  bool atEnd() const { return position_ == bytes_.size(); }

 private:
  friend class Communicator;
  std::vector<char> bytes_;
  std::size_t position_ = 0;
};

/// Messages by the rank that they go to, or came from.
using Mail = std::map<int, Message>;

/// The collective operations of a set-up. They run on a duplicate of the given communicator, so
/// that neither side can take the other's messages. Construction, rank() and size() do not
/// communicate.
class Communicator {
 public:
  explicit Communicator(MPI_Comm comm);

  /// The duplicate. The first use for an MPI communicator makes it, and so is collective. It is
  /// kept as an attribute of that communicator, and freed with it.
  MPI_Comm raw() const;
  int rank() const { return rank_; }
  int size() const { return size_; }

  double sum(double value) const;
  std::vector<double> sum(std::vector<double> values) const;
  double max(double value) const;
  double min(double value) const { return -max(-value); }
  bool any(bool value) const { return max(value ? 1 : 0) > 0; }
  /// The sum over all lower ranks.
  long long sumBefore(long long value) const;

  /// Delivers messages whose receivers do not expect them. A rank's cost depends on its own
  /// messages, not on the number of ranks.
  Mail exchange(Mail outgoing) const;

  /// Every rank's message, on every rank.
  std::vector<Message> gatherAll(const Message& mine) const;
  std::vector<int> gatherAll(int mine) const;

  /// Throws InputError on every rank if any has a complaint; the lowest rank's text wins. It is an
  /// IndefiniteMatrix if that rank says so.
  void throwIfAny(const std::string& complaint, bool isIndefinite = false) const;

  /// Runs work that does not communicate, and turns a failure on any rank into one on all.
  template <class Work>
  void together(const Work& work) const {
    std::string complaint;
    bool isIndefinite = false;
    try {
      work();
    } catch (const std::bad_alloc&) {
      complaint = "out of memory; use more machines or a smaller problem";
    } catch (const std::exception& error) {
      complaint = error.what();
      isIndefinite = dynamic_cast<const IndefiniteMatrix*>(&error) != nullptr;
    }
    throwIfAny(complaint, isIndefinite);
  }

 private:
  MPI_Comm given_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace MueLuAMGe
