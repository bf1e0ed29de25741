#include "io/output/ExodusResults.hpp"

#include <netcdf.h>
#include <netcdf_mem.h>

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <utility>

#include "MueLuAMGe/Error.hpp"
#include "io/OutputFile.hpp"
#include "io/meshes/Exodus.hpp"

namespace MueLuAMGe {
namespace {

constexpr int kLongestName = 255;

/// Collects a netCDF file in memory. All is defined first, and the values follow in save().
class NetCdfDraft {
 public:
  explicit NetCdfDraft(std::string path) : path_(std::move(path)) {
    check(nc_create_mem("results", NC_64BIT_OFFSET, 0, &id_));
  }
  NetCdfDraft(const NetCdfDraft&) = delete;
  NetCdfDraft& operator=(const NetCdfDraft&) = delete;
  ~NetCdfDraft() {
    if (id_ >= 0) nc_abort(id_);
  }

  int dimension(const std::string& name, std::size_t length) {
    int dimension = 0;
    check(nc_def_dim(id_, name.c_str(), length, &dimension));
    lengths_.push_back(length == NC_UNLIMITED ? 1 : length);
    return dimension;
  }

  template <class Value>
  int variable(const std::string& name, nc_type type, const std::vector<int>& dimensions,
               std::vector<Value> values) {
    int variable = 0;
    check(nc_def_var(id_, name.c_str(), type, static_cast<int>(dimensions.size()),
                     dimensions.data(), &variable));
    std::vector<std::size_t> counts(dimensions.size());
    for (std::size_t d = 0; d < counts.size(); ++d) counts[d] = lengths_[dimensions[d]];
    writes_.emplace_back([this, variable, counts, values = std::move(values)] {
      const std::vector<std::size_t> starts(counts.size(), 0);
      check(nc_put_vara(id_, variable, starts.data(), counts.data(), values.data()));
    });
    return variable;
  }

  void attribute(int variable, const char* name, const std::string& text) {
    check(nc_put_att_text(id_, variable, name, text.size() + 1, text.c_str()));
  }
  void attribute(const char* name, nc_type type, double value) {
    check(nc_put_att_double(id_, NC_GLOBAL, name, type, 1, &value));
  }

  void save() {
    check(nc_enddef(id_));
    for (const auto& write : writes_) write();
    NC_memio memory{};
    check(nc_close_memio(std::exchange(id_, -1), &memory));
    const std::unique_ptr<void, void (*)(void*)> owner(memory.memory, std::free);
    writeFile(path_, [&](std::ostream& out) {
      out.write(static_cast<const char*>(memory.memory), static_cast<std::streamsize>(memory.size));
    });
  }

 private:
  void check(int status) const {
    if (status == NC_NOERR) return;
    throw InputError("cannot write " + path_ + ": " + nc_strerror(status) + "; write a .vtu file");
  }

  std::string path_;
  int id_ = -1;
  std::vector<std::size_t> lengths_;
  std::vector<std::function<void()>> writes_;
};

class ExodusWriter {
 public:
  ExodusWriter(const std::string& path, const Mesh& mesh) : file_(path), mesh_(mesh) {
    file_.attribute("api_version", NC_FLOAT, 6.02);
    file_.attribute("version", NC_FLOAT, 6.02);
    file_.attribute("floating_point_word_size", NC_INT, sizeof(double));
    file_.attribute("file_size", NC_INT, 1);  // a variable for each axis and each field
    file_.attribute("maximum_name_length", NC_INT, kLongestName);
    file_.attribute(NC_GLOBAL, "title", "Results of amge");
    file_.dimension("len_string", 33);
    file_.dimension("len_line", 81);
    file_.dimension("four", 4);
    nameLength_ = file_.dimension("len_name", kLongestName + 1);
    time_ = file_.dimension("time_step", NC_UNLIMITED);
    nodes_ = file_.dimension("num_nodes", mesh.points.size());
    file_.variable("time_whole", NC_DOUBLE, {time_}, std::vector{0.0});
  }

  void write(const std::vector<PointField>& fields) {
    addPoints();
    addBlocks();
    addNodeSets();
    addFields(fields);
    file_.save();
  }

 private:
  void addNames(const std::string& variable, int count, const std::vector<std::string>& names) {
    std::vector<char> table(names.size() * (kLongestName + 1), '\0');
    for (std::size_t i = 0; i < names.size(); ++i) {
      names[i].copy(&table[i * (kLongestName + 1)], kLongestName);
    }
    file_.variable(variable, NC_CHAR, {count, nameLength_}, std::move(table));
  }

  /// Ids must be positive and differ, so a group gives its number only where that is free.
  void addIds(const std::string& prefix, const std::string& countName,
              const std::vector<PhysicalGroup>& groups) {
    std::set<std::int64_t> numbers;
    for (const PhysicalGroup& group : groups) numbers.insert(group.number);
    std::set<std::int64_t> given;
    std::vector<int> ids;
    std::vector<std::string> names;
    int spare = 0;
    for (const auto& [dimension, number, name] : groups) {
      const bool isFree = number > 0 && number <= INT32_MAX && given.insert(number).second;
      while (!isFree && numbers.count(++spare) > 0) continue;
      ids.push_back(isFree ? static_cast<int>(number) : spare);
      const bool isRepeat = !name.empty() && std::count(names.begin(), names.end(), name) > 0;
      names.push_back(isRepeat ? name + "_" + std::to_string(ids.back()) : name);
    }
    const int count = file_.dimension(countName, groups.size());
    file_.variable(prefix + "_status", NC_INT, {count}, std::vector<int>(groups.size(), 1));
    file_.attribute(file_.variable(prefix + "_prop1", NC_INT, {count}, ids), "name", "ID");
    addNames(prefix + "_names", count, names);
  }

  void addPoints() {
    const auto isLifted = [](const Point& point) { return point[2] != 0; };
    const bool isFlat = std::none_of(mesh_.points.begin(), mesh_.points.end(), isLifted);
    std::vector<std::string> axes{"x", "y", "z"};
    axes.resize(isFlat ? 2 : 3);
    addNames("coor_names", file_.dimension("num_dim", axes.size()), axes);
    for (std::size_t d = 0; d < axes.size(); ++d) {
      std::vector<double> values(mesh_.points.size());
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = mesh_.points[i][d];
      file_.variable("coord" + axes[d], NC_DOUBLE, {nodes_}, std::move(values));
    }
  }

  void addBlock(const std::string& suffix, const std::vector<const Cell*>& cells) {
    const CellType& type = *cells.front()->type;
    const ExodusShape& shape = *std::find_if(kExodusShapes.begin(), kExodusShapes.end(),
                                             [&](auto one) { return one.shape == type.shape; });
    std::vector<std::size_t> order = nodeOrder(type, shape.nodes);
    if (type.order == 3) order.resize(type.corners);
    std::vector<int> numbers;
    for (const Cell* cell : cells) {
      for (const std::size_t i : order)
        numbers.push_back(static_cast<int>(mesh_.nodes(*cell)[i] + 1));
    }
    const std::vector<int> dimensions{file_.dimension("num_el_in_blk" + suffix, cells.size()),
                                      file_.dimension("num_nod_per_el" + suffix, order.size())};
    const int variable = file_.variable("connect" + suffix, NC_INT, dimensions, std::move(numbers));
    file_.attribute(variable, "elem_type", std::string(shape.name) + std::to_string(order.size()));
  }

  void addBlocks() {
    std::map<std::pair<std::int64_t, const CellType*>, std::vector<const Cell*>> blocks;
    for (const Cell& cell : mesh_.cells) {
      if (mesh_.isBody(cell)) blocks[{mesh_.lowestGroup(cell), cell.type}].push_back(&cell);
    }
    std::map<std::int64_t, std::string> names;
    for (const PhysicalGroup& group : mesh_.groups) {
      if (group.dimension == mesh_.dimension) names[group.number] = group.name;
    }
    std::vector<PhysicalGroup> groups;
    std::size_t total = 0;
    for (const auto& [key, cells] : blocks) {
      groups.push_back({mesh_.dimension, key.first, names[key.first]});
      addBlock(std::to_string(groups.size()), cells);
      total += cells.size();
    }
    file_.dimension("num_elem", total);
    addIds("eb", "num_el_blk", groups);
  }

  void addNodeSets() {
    std::map<std::pair<int, std::int64_t>, std::set<int>> members;
    for (const Cell& cell : mesh_.cells) {
      if (mesh_.isBody(cell)) continue;
      for (const std::int64_t number : mesh_.groupSets[cell.groupSet]) {
        std::set<int>& nodes = members[{cell.type->dimension, number}];
        std::for_each_n(mesh_.nodes(cell), cell.type->nodes,
                        [&](std::size_t node) { nodes.insert(static_cast<int>(node + 1)); });
      }
    }
    std::vector<PhysicalGroup> groups;
    for (const PhysicalGroup& group : mesh_.groups) {
      const std::set<int>& nodes = members[{group.dimension, group.number}];
      if (nodes.empty()) continue;
      groups.push_back(group);
      const std::string suffix = std::to_string(groups.size());
      file_.variable("node_ns" + suffix, NC_INT,
                     {file_.dimension("num_nod_ns" + suffix, nodes.size())},
                     std::vector<int>(nodes.begin(), nodes.end()));
    }
    if (!groups.empty()) addIds("ns", "num_node_sets", groups);
  }

  /// Readers join the names that end in _x, _y and _z to a vector.
  void addFields(const std::vector<PointField>& fields) {
    std::vector<std::string> names;
    for (const auto& [name, table] : fields) {
      for (std::size_t c = 0; c < table.columns; ++c) {
        names.push_back(table.columns == 1 ? name : name + "_" + "xyz"[c]);
        std::vector<double> values(table.rows);
        for (std::size_t i = 0; i < table.rows; ++i)
          values[i] = table.values[i * table.columns + c];
        file_.variable("vals_nod_var" + std::to_string(names.size()), NC_DOUBLE, {time_, nodes_},
                       std::move(values));
      }
    }
    if (!names.empty())
      addNames("name_nod_var", file_.dimension("num_nod_var", names.size()), names);
  }

  NetCdfDraft file_;
  const Mesh& mesh_;
  int nameLength_ = 0;
  int time_ = 0;
  int nodes_ = 0;
};

}  // namespace

void writeExodus(const std::string& path, const Mesh& mesh, const std::vector<PointField>& fields) {
  ExodusWriter(path, mesh).write(fields);
}

}  // namespace MueLuAMGe
