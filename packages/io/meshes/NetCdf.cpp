#include "io/meshes/NetCdf.hpp"

#include <netcdf.h>
#include <netcdf_mem.h>

#include <algorithm>
#include <array>

#include "MueLuAMGe/Error.hpp"
#include "io/Limits.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

bool isClassic(std::string_view head) {
  return startsWith(head, "CDF\1") || startsWith(head, "CDF\2") || startsWith(head, "CDF\5");
}

/// Walks through the header of a classic file. The library trusts its counts when it takes memory,
/// and reads zeros where the data has been cut off.
class ClassicHeader {
 public:
  ClassicHeader(std::string_view bytes, const std::string& name)
      : scanner_(bytes, name), size_(static_cast<double>(bytes.size())), version_(bytes[3]) {
    scanner_.setBinary();
  }

  void check() {
    scanner_.bytes(4);
    size();  // of the records, which hold results and are not read
    std::vector<std::int64_t> extents(listLength("dimensions"));
    for (std::int64_t& extent : extents) {
      skipName();
      extent = size();
      require(extent >= 0);
    }
    skipAttributes();
    for (std::size_t left = listLength("variables"); left > 0; --left) checkVariable(extents);
  }

 private:
  void require(bool holds) const {
    if (!holds) scanner_.fail("the netCDF header is damaged; write the mesh again");
  }
  std::int64_t number(std::size_t width) {
    std::uint64_t value = 0;
    for (const unsigned char byte : scanner_.bytes(width)) value = value << 8 | byte;
    return static_cast<std::int64_t>(value);
  }
  std::int64_t size() { return number(version_ == 5 ? 8 : 4); }
  std::size_t listLength(const char* items) {
    number(4);
    return scanner_.count(size(), 8, items);
  }
  std::size_t skipValues(std::size_t bytesEach) {
    const std::size_t count = scanner_.count(size(), bytesEach, "values");
    scanner_.bytes((count * bytesEach + 3) / 4 * 4);
    return count;
  }
  void skipName() { require(skipValues(1) <= NC_MAX_NAME); }
  std::size_t typeSize() {
    constexpr std::array<std::size_t, 12> kSizes{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    const std::int64_t type = number(4);
    require(type >= NC_BYTE && type <= (version_ == 5 ? NC_UINT64 : NC_DOUBLE));
    return kSizes[type];
  }
  void skipAttributes() {
    for (std::size_t left = listLength("attributes"); left > 0; --left) {
      skipName();
      skipValues(typeSize());
    }
  }
  void checkVariable(const std::vector<std::int64_t>& extents) {
    skipName();
    const std::size_t dimensions = scanner_.count(size(), 4, "dimensions");
    require(dimensions <= NC_MAX_VAR_DIMS);
    double bytes = 1;
    bool isRecord = false;
    for (std::size_t d = 0; d < dimensions; ++d) {
      const auto dimension = static_cast<std::size_t>(size());
      require(dimension < extents.size());
      isRecord = isRecord || extents[dimension] == 0;
      bytes *= static_cast<double>(std::max<std::int64_t>(extents[dimension], 1));
    }
    skipAttributes();
    bytes *= static_cast<double>(typeSize());
    size();
    const auto begin = static_cast<double>(number(version_ == 1 ? 4 : 8));
    constexpr double kBeyondAnyFile = 1e15;
    require(begin >= 0 && begin + bytes < kBeyondAnyFile);
    if (!isRecord && begin + bytes > size_) scanner_.fail("the file is truncated; write it again");
  }

  Scanner scanner_;
  double size_;
  char version_;
};

std::string upToZero(std::string_view text) {
  return std::string(trimmed(text.substr(0, text.find('\0'))));
}

}  // namespace

bool looksLikeNetCdf(std::string_view head) {
  return isClassic(head) || startsWith(head, "\x89HDF\r\n\x1A\n");
}

NetCdfFile::NetCdfFile(std::string bytes, std::string name)
    : bytes_(std::move(bytes)), name_(std::move(name)) {
  if (!looksLikeNetCdf(bytes_)) fail("this is no netCDF file");
  constexpr std::size_t kMaxDeflateRatio = 1032;
  mostValues_ = bytes_.size() * (isClassic(bytes_) ? 1 : kMaxDeflateRatio);
  if (isClassic(bytes_)) {
    ClassicHeader(bytes_, name_).check();
    constexpr std::size_t kReadAhead = 8192;  // the library reads a header in blocks, past its end
    bytes_.append(kReadAhead, '\0');
  }
  // The library would take a path such as a URL for an order to fetch it, so it gets a fixed one.
  check(nc_open_mem("mesh", NC_NOWRITE, bytes_.size(), bytes_.data(), &id_), "the file");
}

NetCdfFile::~NetCdfFile() { nc_close(id_); }

void NetCdfFile::fail(const std::string& complaint) const {
  throw InputError(name_ + ": " + complaint);
}

void NetCdfFile::check(int status, const std::string& what) const {
  if (status == NC_NOERR) return;
  fail("cannot read " + what + " (" + nc_strerror(status) +
       "); it is truncated, damaged or no Exodus II mesh, so write it again");
}

std::size_t NetCdfFile::dimension(const std::string& name) const {
  int dimension = 0;
  std::size_t length = 0;
  if (nc_inq_dimid(id_, name.c_str(), &dimension) != NC_NOERR) return 0;
  check(nc_inq_dimlen(id_, dimension, &length), name);
  return length;
}

bool NetCdfFile::has(const std::string& variable) const {
  int id = 0;
  return nc_inq_varid(id_, variable.c_str(), &id) == NC_NOERR;
}

int NetCdfFile::idOf(const std::string& variable) const {
  int id = 0;
  check(nc_inq_varid(id_, variable.c_str(), &id), variable);
  return id;
}

std::vector<std::size_t> NetCdfFile::shape(const std::string& variable) const {
  int count = 0;
  check(nc_inq_varndims(id_, idOf(variable), &count), variable);
  std::vector<int> dimensions(count);
  check(nc_inq_vardimid(id_, idOf(variable), dimensions.data()), variable);
  std::vector<std::size_t> extents(count);
  double values = 1;
  for (int d = 0; d < count; ++d) {
    check(nc_inq_dimlen(id_, dimensions[d], &extents[d]), variable);
    values *= static_cast<double>(std::max<std::size_t>(extents[d], 1));
  }
  if (values > static_cast<double>(mostValues_)) {
    fail(variable + " promises more values than the file can hold; write the mesh again");
  }
  requireMemory(values * sizeof(double), name_ + ", " + variable);
  return extents;
}

template <class Value, class Get>
std::vector<Value> NetCdfFile::values(const std::string& variable, std::size_t count,
                                      const Get& get) const {
  std::size_t stored = 1;
  for (const std::size_t extent : shape(variable)) stored *= extent;
  if (stored != count) {
    fail(variable + " has " + std::to_string(stored) + " values where " + std::to_string(count) +
         " are due; write the mesh again");
  }
  std::vector<Value> all(count);
  if (count > 0) check(get(id_, idOf(variable), all.data()), variable);
  return all;
}

std::vector<double> NetCdfFile::reals(const std::string& variable, std::size_t count) const {
  return values<double>(variable, count, nc_get_var_double);
}

std::vector<long long> NetCdfFile::integers(const std::string& variable, std::size_t count) const {
  nc_type type = NC_NAT;
  check(nc_inq_vartype(id_, idOf(variable), &type), variable);
  if (type == NC_FLOAT || type == NC_DOUBLE) fail(variable + " must hold whole numbers");
  return values<long long>(variable, count, nc_get_var_longlong);
}

std::vector<std::string> NetCdfFile::texts(const std::string& variable) const {
  const std::vector<std::size_t> extents = has(variable) ? shape(variable) : decltype(extents)();
  if (extents.size() != 2) return {};
  const std::vector<char> all = values<char>(variable, extents[0] * extents[1], nc_get_var_text);
  std::vector<std::string> rows;
  for (std::size_t first = 0; first < all.size(); first += extents[1]) {
    rows.push_back(upToZero({&all[first], extents[1]}));
  }
  return rows;
}

std::string NetCdfFile::attribute(const std::string& variable, const std::string& name) const {
  nc_type type = NC_NAT;
  std::size_t length = 0;
  const int id = idOf(variable);
  if (nc_inq_att(id_, id, name.c_str(), &type, &length) != NC_NOERR) return {};
  if (type == NC_STRING && length == 1) {
    char* held = nullptr;
    check(nc_get_att_string(id_, id, name.c_str(), &held), name);
    std::string text = held == nullptr ? "" : upToZero(held);
    nc_free_string(1, &held);
    return text;
  }
  std::string text(length, '\0');
  check(nc_get_att_text(id_, id, name.c_str(), text.data()), name);
  return upToZero(text);
}

}  // namespace MueLuAMGe
