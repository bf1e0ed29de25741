#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace MueLuAMGe {

/// Of the classic forms, or of netCDF-4, which is HDF5.
bool looksLikeNetCdf(std::string_view head);

/// A netCDF file in memory, read by the netCDF library. Throws InputError.
class NetCdfFile {
 public:
  NetCdfFile(std::string bytes, std::string name);
  NetCdfFile(const NetCdfFile&) = delete;
  NetCdfFile& operator=(const NetCdfFile&) = delete;
  ~NetCdfFile();

  /// 0 if there is none.
  std::size_t dimension(const std::string& name) const;
  bool has(const std::string& variable) const;
  std::vector<std::size_t> shape(const std::string& variable) const;
  /// All values, of which there must be `count`.
  std::vector<double> reals(const std::string& variable, std::size_t count) const;
  std::vector<long long> integers(const std::string& variable, std::size_t count) const;
  /// The rows of a table of characters; none if it is absent.
  std::vector<std::string> texts(const std::string& variable) const;
  /// Empty if it is absent.
  std::string attribute(const std::string& variable, const std::string& name) const;

  [[noreturn]] void fail(const std::string& complaint) const;

 private:
  void check(int status, const std::string& what) const;
  int idOf(const std::string& variable) const;
  template <class Value, class Get>
  std::vector<Value> values(const std::string& variable, std::size_t count, const Get& get) const;

  std::string bytes_;
  std::string name_;
  std::size_t mostValues_ = 0;
  int id_ = -1;
};

}  // namespace MueLuAMGe
