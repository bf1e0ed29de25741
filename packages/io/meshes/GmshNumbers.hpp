#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>

#include "io/text/Scanner.hpp"
#include "problem/CellType.hpp"

namespace MueLuAMGe {

/// Reads the numbers of a section, which are words in one kind of file and bytes in the other.
class GmshNumbers {
 public:
  explicit GmshNumbers(Scanner& scanner) : scanner_(scanner) {}

  bool isBinary() const { return sizeBytes_ > 0; }
  /// Reads the integer 1 with which a binary file shows its byte order.
  void startBinary(std::int64_t sizeBytes) {
    if (sizeBytes != 4 && sizeBytes != 8) scanner_.fail("the data size must be 4 or 8");
    sizeBytes_ = sizeBytes;
    scanner_.restOfLine();
    scanner_.setBinary();
    const auto one = raw<std::int32_t>();
    swapped_ = one == 1 << 24;
    if (one != 1 && !swapped_) scanner_.fail("the binary data is damaged; copy it in binary mode");
  }

  std::int64_t integer() { return isBinary() ? raw<std::int32_t>() : word(); }
  std::int64_t size() {
    if (!isBinary()) return word();
    return sizeBytes_ == 4 ? raw<std::uint32_t>() : raw<std::int64_t>();
  }
  std::int64_t word() { return scanner_.integer(scanner_.word()); }
  Point point() { return {coordinate(), coordinate(), coordinate()}; }
  void skipReals(std::size_t count) {
    if (isBinary()) scanner_.bytes(count * sizeof(double));
    for (std::size_t i = 0; !isBinary() && i < count; ++i) scanner_.word();
  }
  void skipIntegers(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) integer();
  }
  std::size_t count(const char* items) { return scanner_.count(size(), 2, items); }
  int dimension(std::int64_t value) const {
    if (value < 0 || value > 3) scanner_.fail("a dimension must be 0 to 3; save the mesh again");
    return static_cast<int>(value);
  }
  /// The sign of a group's number only gives an orientation.
  std::int64_t groupNumber(std::int64_t value) const {
    if (value < -INT32_MAX || value > INT32_MAX) scanner_.fail("a group's number is out of range");
    return std::abs(value);
  }
  /// In a text file, each node and each cell has its own line.
  void endRecord() {
    if (!isBinary()) scanner_.expectLineEnd();
  }

 private:
  template <class Value>
  Value raw() {
    std::array<char, sizeof(Value)> bytes{};
    scanner_.bytes(bytes.size()).copy(bytes.data(), bytes.size());
    if (swapped_) std::reverse(bytes.begin(), bytes.end());
    Value value;
    std::memcpy(&value, bytes.data(), sizeof value);
    return value;
  }
  double coordinate() {
    const double value = isBinary() ? raw<double>() : scanner_.real(scanner_.word());
    if (!std::isfinite(value)) scanner_.fail("a coordinate is NaN or Inf; mesh the part again");
    return value;
  }

  Scanner& scanner_;
  std::int64_t sizeBytes_ = 0;
  bool swapped_ = false;
};

}  // namespace MueLuAMGe
