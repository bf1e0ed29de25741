#include "io/Gmsh.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <map>

#include "io/Limits.hpp"
#include "io/MeshBuilder.hpp"
#include "io/Scanner.hpp"
#include "io/Text.hpp"

namespace MueLuAMGe {
namespace {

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

class GmshParser {
 public:
  GmshParser(std::string_view text, const std::string& name)
      : scanner_(text, name), numbers_(scanner_), builder_(name) {}

  Mesh parse() {
    while (scanner_.more()) {
      const std::string_view heading = scanner_.word();
      if (heading[0] != '$')
        scanner_.fail("expected a section such as $Nodes, found " + quote(heading));
      const std::string section = lowerCase(heading.substr(1));
      scanner_.restOfLine();
      const bool isKnown = readSection(section);
      finishSection(section, isKnown);
    }
    if (version_ == 2) builder_.mergeRepeatedCells();
    return builder_.finish();
  }

 private:
  bool readSection(const std::string& section) {
    if (section == "meshformat") {
      readFormat();
    } else if (version_ == 0 && section != "comments") {
      scanner_.fail("$MeshFormat must come first; save the mesh with gmsh -format msh41");
    } else if (section == "physicalnames") {
      readNames();
    } else if (section == "entities") {
      readEntities();
    } else if (section == "partitionedentities") {
      scanner_.fail("the mesh is partitioned; save it whole, as the solver partitions it itself");
    } else if (section == "nodes") {
      if (std::exchange(hasNodes_, true)) scanner_.fail("a second $Nodes; keep one mesh in a file");
      version_ == 2 ? readNodeList() : readNodeBlocks();
      builder_.finishNodes();
    } else if (section == "elements") {
      if (!hasNodes_ || std::exchange(hasCells_, true)) {
        scanner_.fail("$Elements must come once, after $Nodes; save the mesh again");
      }
      version_ == 2 ? readCellList() : readCellBlocks();
    } else {
      return false;
    }
    return true;
  }

  void finishSection(const std::string& section, bool isKnown) {
    const std::string end = "$end" + section;
    for (;;) {
      const std::string_view word = scanner_.word();
      if (word.size() >= end.size() && lowerCase(word.substr(word.size() - end.size())) == end)
        return;
      if (word.empty()) scanner_.fail("the file ends before " + quote(end) + "; it is truncated");
      if (isKnown) {
        scanner_.fail("expected " + quote(end) + ", found " + quote(word) +
                      "; the section is longer than its count says");
      }
    }
  }

  void readFormat() {
    if (version_ != 0) scanner_.fail("a second $MeshFormat; keep one mesh in a file");
    const std::string_view text = scanner_.word();
    const double version = scanner_.real(text);
    if (version != 4.1 && (version < 2 || version > 2.2)) {
      scanner_.fail("the format " + quote(text) + " is not read; save with gmsh -format msh41");
    }
    version_ = static_cast<int>(version);
    const bool isBinary = numbers_.word() != 0;
    const std::int64_t sizeBytes = numbers_.word();
    if (isBinary) numbers_.startBinary(sizeBytes);
  }

  int dimension(std::int64_t value) const {
    if (value < 0 || value > 3) scanner_.fail("a dimension must be 0 to 3; save the mesh again");
    return static_cast<int>(value);
  }

  /// The sign of a group's number only gives an orientation.
  std::int64_t groupNumber(std::int64_t value) const {
    if (value < -INT32_MAX || value > INT32_MAX) scanner_.fail("a group's number is out of range");
    return std::abs(value);
  }

  void readNames() {
    for (auto left = scanner_.count(numbers_.word(), 4, "names"); left > 0; --left) {
      const int groupDimension = dimension(numbers_.word());
      const std::int64_t number = groupNumber(numbers_.word());
      std::string_view name = trimmed(scanner_.restOfLine());
      if (name.size() >= 2 && name.front() == '"' && name.back() == '"') {
        name = name.substr(1, name.size() - 2);
      }
      builder_.nameGroup(groupDimension, number, printable(name));
    }
  }

  std::size_t count(const char* items) { return scanner_.count(numbers_.size(), 2, items); }

  /// Also refuses, before reading them, more nodes or cells than memory can hold.
  std::size_t recordCount(std::int64_t promised, const char* items) const {
    constexpr double kBytesPerRecord = 64;
    const std::size_t records = scanner_.count(promised, 4, items);
    requireMemory(static_cast<double>(records) * kBytesPerRecord, scanner_.name());
    return records;
  }

  void readEntities() {
    const std::array<std::size_t, 4> counts{count("points"), count("curves"), count("surfaces"),
                                            count("volumes")};
    for (int d = 0; d < 4; ++d) {
      for (std::size_t i = 0; i < counts[d]; ++i) {
        const std::int64_t tag = numbers_.integer();
        numbers_.skipReals(d == 0 ? 3 : 6);
        std::vector<std::int64_t> groups(count("groups"));
        for (std::int64_t& group : groups) group = groupNumber(numbers_.integer());
        entityGroups_[{d, tag}] = builder_.groupSet(std::move(groups));
        if (d > 0) numbers_.skipIntegers(count("bounding entities"));
      }
    }
  }

  /// In format 2.2 a section's count is text, even in a binary file.
  std::size_t listLength(const char* items) {
    const std::size_t length = recordCount(numbers_.word(), items);
    scanner_.expectLineEnd();
    scanner_.restOfLine();
    return length;
  }

  void readNodeList() {
    for (std::size_t left = listLength("nodes"); left > 0; --left) {
      const std::int64_t tag = numbers_.integer();
      builder_.addNode(tag, numbers_.point());
      numbers_.endRecord();
    }
  }

  std::size_t blockCount(const char* items) {
    const std::size_t blocks = count("blocks");
    recordCount(numbers_.size(), items);
    numbers_.size();  // the smallest tag
    numbers_.size();  // the largest
    return blocks;
  }

  void readNodeBlocks() {
    for (std::size_t left = blockCount("nodes"); left > 0; --left) {
      const int entityDimension = dimension(numbers_.integer());
      numbers_.skipIntegers(1);
      const bool isParametric = numbers_.integer() != 0;
      std::vector<std::int64_t> tags(recordCount(numbers_.size(), "nodes"));
      for (std::int64_t& tag : tags) tag = numbers_.size();
      for (const std::int64_t tag : tags) {
        builder_.addNode(tag, numbers_.point());
        numbers_.skipReals(isParametric ? entityDimension : 0);
        numbers_.endRecord();
      }
    }
  }

  const CellType& cellType(std::int64_t number) const {
    for (const CellType& type : kCellTypes) {
      if (type.gmshNumber == number) return type;
    }
    scanner_.fail("cells of Gmsh's type " + std::to_string(number) +
                  " are not supported; use triangles, quadrilaterals, tetrahedra, hexahedra and "
                  "prisms (no pyramids) of order 1 or 2");
  }

  void readCell(const CellType& type, std::int64_t tag, std::size_t groupSet) {
    cellNodes_.clear();
    for (int i = 0; i < type.nodes; ++i) {
      const std::int64_t nodeTag = version_ == 2 ? numbers_.integer() : numbers_.size();
      const std::int64_t node = builder_.findNode(nodeTag);
      if (node < 0) {
        scanner_.fail("cell " + std::to_string(tag) + " uses the node " + std::to_string(nodeTag) +
                      ", which $Nodes lacks; save the mesh again");
      }
      cellNodes_.push_back(static_cast<std::size_t>(node));
    }
    numbers_.endRecord();
    builder_.addCell(type, tag, cellNodes_, groupSet);
  }

  /// The first label is the physical group, with 0 for none.
  void readLabelledCell(const CellType& type, std::int64_t tag, std::size_t labels) {
    const std::int64_t group = labels > 0 ? groupNumber(numbers_.integer()) : 0;
    if (labels > 0) numbers_.skipIntegers(labels - 1);
    readCell(type, tag, builder_.groupSet(std::vector<std::int64_t>(group == 0 ? 0 : 1, group)));
  }

  void readCellList() {
    const auto labelCount = [&] { return scanner_.count(numbers_.integer(), 2, "labels"); };
    for (std::size_t left = listLength("cells"); left > 0;) {
      if (!numbers_.isBinary()) {
        const std::int64_t tag = numbers_.integer();
        const CellType& type = cellType(numbers_.integer());
        readLabelledCell(type, tag, labelCount());
        --left;
        continue;
      }
      const CellType& type = cellType(numbers_.integer());
      const std::size_t run = scanner_.count(numbers_.integer(), 8, "cells");
      const std::size_t labels = labelCount();
      if (run > left)
        scanner_.fail("there are more cells than the count says; save the mesh again");
      for (std::size_t i = 0; i < run; ++i) readLabelledCell(type, numbers_.integer(), labels);
      left -= run;
    }
  }

  void readCellBlocks() {
    for (std::size_t left = blockCount("cells"); left > 0; --left) {
      const int entityDimension = dimension(numbers_.integer());
      const auto entity = entityGroups_.find({entityDimension, numbers_.integer()});
      const std::size_t groups =
          entity == entityGroups_.end() ? builder_.groupSet({}) : entity->second;
      const CellType& type = cellType(numbers_.integer());
      for (std::size_t cells = recordCount(numbers_.size(), "cells"); cells > 0; --cells) {
        readCell(type, numbers_.size(), groups);
      }
    }
  }

  Scanner scanner_;
  GmshNumbers numbers_;
  MeshBuilder builder_;
  int version_ = 0;
  bool hasNodes_ = false;
  bool hasCells_ = false;
  std::map<std::pair<int, std::int64_t>, std::size_t> entityGroups_;
  std::vector<std::size_t> cellNodes_;
};

}  // namespace

bool looksLikeGmsh(std::string_view text) {
  const std::string first = lowerCase(Scanner(text, "").word().substr(0, 16));
  return first == "$meshformat" || first == "$comments" || first == "$nod";
}

Mesh parseGmsh(std::string_view text, const std::string& name) {
  return GmshParser(text, name).parse();
}

}  // namespace MueLuAMGe
