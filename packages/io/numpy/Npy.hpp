#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/DenseTable.hpp"

namespace MueLuAMGe {

/// Bytes that are read once, front to back.
struct ByteStream {
  std::string name;  ///< for messages
  std::size_t size = 0;
  std::function<void(char*, std::size_t)> read;  ///< delivers exactly that many, or throws
};

/// An array of real or complex numbers in NumPy's .npy format, of any width, byte order and layout.
class NpyReader {
 public:
  using Widen = double (*)(const char* bytes);

  /// Reads the header, and checks that the stream holds what it promises.
  explicit NpyReader(ByteStream stream);

  const std::vector<std::size_t>& shape() const { return shape_; }
  std::size_t count() const { return count_; }
  bool isComplex() const { return parts_ == 2; }
  std::string shapeText() const;

  /// The next values, last index fastest. Only an array in Fortran order is held in memory.
  /// A complex array is refused unless there is room for its imaginary parts.
  void read(double* values, std::size_t count, double* imaginary = nullptr);
  /// All values, which must be whole numbers.
  std::vector<std::int64_t> readIndices();
  /// All values of a vector or a matrix, which must be finite.
  DenseTable readTable(bool mayBeComplex = false);

  [[noreturn]] void fail(const std::string& complaint) const;

 private:
  std::string take(std::size_t size);
  std::string readHeader();
  void parseType(std::string_view header);
  void parseShape(std::string_view header);
  double nextPart();

  ByteStream stream_;
  std::vector<std::size_t> shape_;
  std::size_t count_ = 1;
  Widen widen_ = nullptr;
  std::size_t parts_ = 1;  ///< of an item
  std::size_t partSize_ = 0;
  bool swapped_ = false;
  bool fortranOrder_ = false;
  std::string batch_;
  std::size_t taken_ = 0;  ///< parts of the batch
};

constexpr std::string_view kNpyMagic = "\x93NUMPY";

/// It may be complex.
DenseTable parseNpy(std::string_view bytes, const std::string& name);

/// What precedes the values of an array of this machine's 8-byte numbers, or of pairs of them;
/// `kind` is 'f', 'i' or 'c'.
std::string npyHeader(char kind, const std::vector<std::size_t>& shape);

/// A table of one column is written as a vector.
void writeNpy(const std::string& path, const DenseTable& table);

}  // namespace MueLuAMGe
