#include "io/numpy/Npy.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>

#include "MueLuAMGe/Error.hpp"
#include "io/Limits.hpp"
#include "io/OutputFile.hpp"

namespace MueLuAMGe {
namespace {

constexpr std::size_t kMaxHeaderBytes = 65535;
constexpr std::size_t kMaxDimensions = 3;
constexpr char kNativeOrder = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>';

/// The text after a key of the header, which is a Python dictionary; empty if the key is absent.
std::string_view afterKey(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) return {};
  return header.substr(std::min(header.find_first_not_of(' ', colon + 1), header.size()));
}

std::string tupleText(const std::vector<std::size_t>& shape) {
  std::string text;
  for (const std::size_t extent : shape)
    text += (text.empty() ? "" : ", ") + std::to_string(extent);
  return "(" + text + (shape.size() == 1 ? ",)" : ")");
}

template <class Stored>
double widen(const char* bytes) {
  Stored number;
  std::memcpy(&number, bytes, sizeof number);
  return static_cast<double>(number);
}

double widenHalf(const char* bytes) {
  const auto bits = static_cast<int>(widen<std::uint16_t>(bytes));
  const int exponent = (bits >> 10) & 31;
  const int fraction = bits & 1023;
  double magnitude = std::numeric_limits<double>::infinity();
  if (exponent == 0) magnitude = std::ldexp(fraction, -24);
  if (exponent > 0 && exponent < 31) magnitude = std::ldexp(fraction + 1024, exponent - 25);
  return (bits >> 15) != 0 ? -magnitude : magnitude;
}

struct NumberType {
  char kind;
  std::size_t size;
  NpyReader::Widen widen;
};

constexpr std::array<NumberType, 12> kNumberTypes{{
    {'f', 2, widenHalf},
    {'f', 4, widen<float>},
    {'f', 8, widen<double>},
    {'f', sizeof(long double), widen<long double>},
    {'i', 1, widen<std::int8_t>},
    {'i', 2, widen<std::int16_t>},
    {'i', 4, widen<std::int32_t>},
    {'i', 8, widen<std::int64_t>},
    {'u', 1, widen<std::uint8_t>},
    {'u', 2, widen<std::uint16_t>},
    {'u', 4, widen<std::uint32_t>},
    {'u', 8, widen<std::uint64_t>},
}};

/// Where the value that is `position`th with the last index fastest lies with the first fastest.
std::size_t fortranPosition(std::size_t position, const std::vector<std::size_t>& shape) {
  std::size_t result = 0;
  for (auto extent = shape.rbegin(); extent != shape.rend(); ++extent) {
    result = result * *extent + position % *extent;
    position /= *extent;
  }
  return result;
}

}  // namespace

NpyReader::NpyReader(ByteStream stream) : stream_(std::move(stream)) {
  const std::string header = readHeader();
  parseType(header);
  parseShape(header);
  fortranOrder_ = shape_.size() > 1 && afterKey(header, "fortran_order").substr(0, 4) == "True";
}

void NpyReader::fail(const std::string& complaint) const {
  throw InputError(stream_.name + ": " + complaint);
}

std::string NpyReader::shapeText() const { return tupleText(shape_); }

std::string NpyReader::take(std::size_t size) {
  if (size > stream_.size) fail("the header is truncated; write the file again");
  std::string bytes(size, '\0');
  stream_.read(bytes.data(), size);
  stream_.size -= size;
  return bytes;
}

std::string NpyReader::readHeader() {
  if (take(kNpyMagic.size()) != kNpyMagic) fail("not a NumPy array; write it with numpy.save");
  const char version = take(2)[0];
  if (version < 1 || version > 3) fail("unknown version of the .npy format; 1 to 3 are read");
  const std::string digits = take(version == 1 ? 2 : 4);
  std::size_t length = 0;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    length = length * 256 + static_cast<unsigned char>(*digit);
  }
  if (length > kMaxHeaderBytes) fail("the header is longer than 65535 bytes; save a plain array");
  return take(length);
}

void NpyReader::parseType(std::string_view header) {
  const std::string_view type = afterKey(header, "descr");  // as in '<f8'
  if (type.size() < 4) fail("the header names no type; write the file again");
  std::size_t itemSize = 0;
  if (type[0] != '[') std::from_chars(type.data() + 3, type.data() + type.size(), itemSize);
  parts_ = type[2] == 'c' ? 2 : 1;
  partSize_ = itemSize / parts_;
  for (const NumberType& known : kNumberTypes) {
    if (known.kind == (isComplex() ? 'f' : type[2]) && known.size * parts_ == itemSize)
      widen_ = known.widen;
  }
  swapped_ = (type[1] == '<' || type[1] == '>') && type[1] != kNativeOrder;
  if (widen_ != nullptr) return;
  if (type[2] == 'O') {
    fail(
        "holds pickled Python objects, which are never loaded; save plain arrays of numbers, with "
        "element_offsets for elements of differing size");
  }
  if (type[2] == 'b') fail("holds booleans; turn a mask into numbers with numpy.flatnonzero");
  fail("holds something other than numbers; save an array of floats or integers");
}

void NpyReader::parseShape(std::string_view header) {
  std::string_view tuple = afterKey(header, "shape");
  if (tuple.empty() || tuple[0] != '(') fail("the header has no shape; write the file again");
  double promised = 1;
  for (;;) {
    tuple.remove_prefix(std::min(tuple.find_first_not_of("(, L"), tuple.size()));
    if (!tuple.empty() && tuple[0] == ')') break;
    std::size_t extent = 0;
    const auto [end, error] = std::from_chars(tuple.data(), tuple.data() + tuple.size(), extent);
    if (error != std::errc()) fail("the header's shape is damaged; write the file again");
    if (shape_.size() == kMaxDimensions) fail("has more than 3 dimensions; reshape it");
    tuple.remove_prefix(end - tuple.data());
    shape_.push_back(extent);
    promised *= static_cast<double>(extent);
    count_ *= extent;
  }
  if (promised * static_cast<double>(parts_ * partSize_) > static_cast<double>(stream_.size)) {
    fail("the header promises the shape " + shapeText() + " but only " +
         std::to_string(stream_.size) + " bytes follow; the file is truncated, so write it again");
  }
  requireMemory(promised * static_cast<double>(parts_ * sizeof(double)), stream_.name);
}

double NpyReader::nextPart() {
  constexpr std::size_t kBatchParts = 8192;  // libzip seeks in the file on every read
  if (taken_ * partSize_ == batch_.size()) {
    batch_ =
        take(std::min(stream_.size, (fortranOrder_ ? count_ * parts_ : kBatchParts) * partSize_));
    taken_ = 0;
  }
  std::size_t place = taken_++;
  if (fortranOrder_) place = fortranPosition(place / parts_, shape_) * parts_ + place % parts_;
  char* part = &batch_[place * partSize_];
  if (swapped_) std::reverse(part, part + partSize_);
  return widen_(part);
}

void NpyReader::read(double* values, std::size_t count, double* imaginary) {
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = nextPart();
    if (!isComplex()) continue;
    if (imaginary == nullptr) fail("holds complex numbers; give real ones here");
    imaginary[i] = nextPart();
  }
}

std::vector<std::int64_t> NpyReader::readIndices() {
  constexpr double kLargestExact = 9007199254740991.0;  // 2^53 - 1
  std::vector<std::int64_t> indices(count_);
  for (std::size_t i = 0; i < count_; ++i) {
    double value = 0;
    read(&value, 1);
    if (value != std::floor(value) || value > kLargestExact) {
      fail("entry " + std::to_string(i) + " is " + formatNumber(value) +
           ", which is no index; give whole numbers, in a signed type if some are negative");
    }
    indices[i] = static_cast<std::int64_t>(std::max(value, -kLargestExact));
  }
  return indices;
}

DenseTable NpyReader::readTable(bool mayBeComplex) {
  if (shape_.empty() || shape_.size() > 2 || count_ == 0) {
    fail("has the shape " + shapeText() + "; give (rows,) or (rows, columns)");
  }
  DenseTable table{shape_[0], count_ / shape_[0], {}};
  if (table.columns > kMaxTableColumns) {
    fail("has the shape " + shapeText() + ", but at most " + std::to_string(kMaxTableColumns) +
         " columns are read; transpose it");
  }
  table.values.resize(count_);
  if (isComplex() && mayBeComplex) table.imaginary.resize(count_);
  read(table.values.data(), count_, mayBeComplex ? table.imaginary.data() : nullptr);
  for (std::size_t i = 0; i < count_; ++i) {
    if (!std::isfinite(table.values[i]) || (isComplex() && !std::isfinite(table.imaginary[i]))) {
      fail("row " + std::to_string(i / table.columns) + " has NaN or Inf; give finite numbers");
    }
  }
  return table;
}

DenseTable parseNpy(std::string_view bytes, const std::string& name) {
  const auto read = [&](char* into, std::size_t size) {
    bytes.remove_prefix(bytes.copy(into, size));
  };
  return NpyReader({name, bytes.size(), read}).readTable(true);
}

std::string npyHeader(char kind, const std::vector<std::size_t>& shape) {
  constexpr std::size_t kAlignment = 64;
  constexpr std::size_t kPrefixBytes = 10;
  std::string text = std::string("{'descr': '") + kNativeOrder + kind + (kind == 'c' ? "16" : "8") +
                     "', 'fortran_order': False, 'shape': " + tupleText(shape) + ", }";
  text.append(kAlignment - 1 - (kPrefixBytes + text.size()) % kAlignment, ' ');
  text += '\n';
  const std::string versionAndLength{1, 0, static_cast<char>(text.size()), 0};
  return std::string(kNpyMagic) + versionAndLength + text;
}

void writeNpy(const std::string& path, const DenseTable& table) {
  std::vector<std::size_t> shape{table.rows, table.columns};
  if (table.columns == 1) shape.pop_back();
  std::vector<double> pairs;
  for (std::size_t i = 0; i < table.imaginary.size(); ++i)
    pairs.insert(pairs.end(), {table.values[i], table.imaginary[i]});
  const std::vector<double>& numbers = pairs.empty() ? table.values : pairs;
  writeFile(path, [&](std::ostream& out) {
    out << npyHeader(pairs.empty() ? 'f' : 'c', shape);
    out.write(reinterpret_cast<const char*>(numbers.data()),
              static_cast<std::streamsize>(numbers.size() * sizeof(double)));
  });
}

}  // namespace MueLuAMGe
