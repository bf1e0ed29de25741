#include "io/matrices/SciPyMatrix.hpp"

#include <algorithm>

#include "MueLuAMGe/Error.hpp"
#include "io/Limits.hpp"
#include "io/RealForm.hpp"
#include "io/matrices/Triangle.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kSaveAgain = "write the file with scipy.sparse.save_npz";

/// The three letters that end the array `format`, which are bytes or UTF-32.
std::string layoutOf(const ZipArchive& archive) {
  constexpr std::size_t kLongest = 4096;
  const ByteStream stream = archive.open("format.npy");
  std::string bytes(std::min(stream.size, kLongest), '\0');
  stream.read(bytes.data(), bytes.size());
  bytes.erase(std::remove(bytes.begin(), bytes.end(), '\0'), bytes.end());
  return bytes.substr(bytes.rfind('\n') + 1);
}

/// Gives each stored value, in the order of the array `data`, its place in the matrix.
class SciPyReader {
 public:
  explicit SciPyReader(const ZipArchive& archive)
      : archive_(archive), data_(requiredArray(archive, "data", kSaveAgain)) {}

  Problem read() {
    const std::vector<std::int64_t> shape = indices("shape");
    if (shape.size() != 2 || shape[0] != shape[1] || shape[0] < 1) {
      throw InputError(archive_.name() + ": the matrix is not square; give a square one");
    }
    size_ = shape[0];
    const double copies = data_.isComplex() ? 7 : 2;  // the values, the entries and the real form
    requireMemory(copies * sizeof(MatrixEntry) * static_cast<double>(data_.count()),
                  archive_.name());
    real_.resize(data_.count());
    imaginary_.resize(data_.isComplex() ? data_.count() : 0);
    data_.read(real_.data(), real_.size(), imaginary_.data());
    entries_.real.reserve(real_.size());
    placeValues(layoutOf(archive_));
    TriangleWatch()
        .see(entries_.real)
        .see(entries_.imaginary)
        .requireBoth(archive_.name(), "save both triangles, as A + A.T - diags(A.diagonal())");
    return problemOfEntries(size_, std::move(entries_), archive_.name(), 0);
  }

 private:
  std::vector<std::int64_t> indices(const std::string& name) const {
    return requiredArray(archive_, name, kSaveAgain).readIndices();
  }

  void require(bool holds, const std::string& what) const {
    if (!holds) throw InputError(archive_.name() + ": " + what + "; " + kSaveAgain);
  }

  void placeValues(const std::string& layout) {
    const std::size_t dimensions = layout == "bsr" ? 3 : layout == "dia" ? 2 : 1;
    require(data_.shape().size() == dimensions && data_.count() > 0,
            "data has the shape " + data_.shapeText() + ", which is no matrix in " + quote(layout));
    if (layout == "coo") return placeByCoordinates();
    if (layout == "dia") return placeByDiagonals();
    require(layout == "csr" || layout == "csc" || layout == "bsr",
            "the layout " + quote(layout) + " is unknown");
    placeByPointers(layout == "csc");
  }

  void place(std::size_t k, GlobalIndex row, GlobalIndex column) {
    entries_.real.push_back({row, column, real_[k]});
    if (!imaginary_.empty()) entries_.imaginary.push_back({row, column, imaginary_[k]});
  }

  /// Blocks and diagonals are padded with zeros.
  void placeUnlessZero(std::size_t k, GlobalIndex row, GlobalIndex column) {
    if (real_[k] != 0 || (!imaginary_.empty() && imaginary_[k] != 0)) place(k, row, column);
  }

  void requireWithin(const std::vector<std::int64_t>& indices, std::size_t count,
                     std::int64_t size) const {
    require(indices.size() == count, "the indices and the data differ in length");
    const auto isInside = [&](std::int64_t index) { return index >= 0 && index < size; };
    require(std::all_of(indices.begin(), indices.end(), isInside),
            "an index lies outside the shape");
  }

  void placeByCoordinates() {
    const bool isStacked = archive_.contains("coords.npy");
    std::vector<std::int64_t> both = indices(isStacked ? "coords" : "row");
    if (!isStacked) {
      requireWithin(both, real_.size(), size_);
      const std::vector<std::int64_t> columns = indices("col");
      both.insert(both.end(), columns.begin(), columns.end());
    }
    requireWithin(both, 2 * real_.size(), size_);
    for (std::size_t k = 0; k < real_.size(); ++k) place(k, both[k], both[real_.size() + k]);
  }

  void placeByDiagonals() {
    const std::vector<std::int64_t> offsets = indices("offsets");
    require(offsets.size() == data_.shape()[0], "the offsets and the data differ in length");
    const std::size_t length = data_.shape()[1];
    for (std::size_t k = 0; k < real_.size(); ++k) {
      const auto column = static_cast<GlobalIndex>(k % length);
      const GlobalIndex row = column - offsets[k / length];
      if (column < size_ && row >= 0 && row < size_) placeUnlessZero(k, row, column);
    }
  }

  /// csr is bsr with blocks of one entry, and csc is its transpose.
  void placeByPointers(bool isTransposed) {
    const bool hasBlocks = data_.shape().size() == 3;
    const auto blocks = static_cast<std::int64_t>(data_.shape()[0]);
    const auto height = static_cast<std::int64_t>(hasBlocks ? data_.shape()[1] : 1);
    const auto width = static_cast<std::int64_t>(hasBlocks ? data_.shape()[2] : 1);
    const std::vector<std::int64_t> starts = indices("indptr");
    const std::vector<std::int64_t> inner = indices("indices");
    const auto lines = static_cast<std::int64_t>(starts.size()) - 1;
    require(size_ % height == 0 && lines == size_ / height && starts.front() == 0 &&
                starts.back() <= blocks && std::is_sorted(starts.begin(), starts.end()),
            "indptr does not fit the shape and the data");
    requireWithin(inner, blocks, size_ / width);
    for (std::int64_t line = 0; line < lines; ++line) {
      for (std::int64_t b = starts[line]; b < starts[line + 1]; ++b) {
        if (!hasBlocks) place(b, isTransposed ? inner[b] : line, isTransposed ? line : inner[b]);
        for (std::int64_t i = 0; hasBlocks && i < height * width; ++i) {
          placeUnlessZero(b * height * width + i, line * height + i / width,
                          inner[b] * width + i % width);
        }
      }
    }
  }

  const ZipArchive& archive_;
  NpyReader data_;
  GlobalIndex size_ = 0;
  std::vector<double> real_;
  std::vector<double> imaginary_;
  EntryParts entries_;
};

}  // namespace

bool isSciPyMatrix(const ZipArchive& archive) {
  return archive.contains("format.npy") && !archive.contains("element_dofs.npy");
}

Problem readSciPyMatrix(const ZipArchive& archive, Notes& notes) {
  noteUnknownArrays(archive,
                    {"format", "shape", "data", "indices", "indptr", "row", "col", "coords",
                     "offsets", "_is_array"},
                    "give a load with --rhs", notes);
  return SciPyReader(archive).read();
}

}  // namespace MueLuAMGe
