#include "io/meshes/Gmsh.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "io/Limits.hpp"
#include "io/meshes/GmshNumbers.hpp"
#include "io/meshes/MeshBuilder.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

using EntityKey = std::pair<int, std::int64_t>;

/// A point, curve, surface or volume, through which format 4.1 puts cells into groups.
struct Entity {
  std::size_t groupSet = 0;
  EntityKey whole;             ///< itself, unless it is a piece
  std::int64_t partition = 0;  ///< the first that a piece lies in
  bool hasCells = false;
};

class GmshParser {
 public:
  GmshParser(std::string_view text, const std::string& name, Notes& notes)
      : scanner_(text, name), numbers_(scanner_), builder_(name), notes_(notes) {}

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
    if (hasNames_ && !hasGroupedCell_ && version_ == 2) {
      notes_.emplace_back(
          "the physical groups have no cells, as happens when Mesh.SaveAll = 1 or "
          "-save_all writes format 2.2; save without it, or with -format msh41");
    }
    noteMissingCells();
    return builder_.finish(notes_, /*repeatsForGroups=*/version_ == 2);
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
      readEntities(/*arePieces=*/false);
    } else if (section == "partitionedentities") {
      partitions_ = numbers_.size();
      numbers_.skipIntegers(2 * numbers_.count("ghost entities"));
      readEntities(/*arePieces=*/true);
    } else if (section == "periodic") {
      notes_.emplace_back(
          "$Periodic is not used: periodic sides are free, unless --fix holds them");
      return false;
    } else if (section == "nodes" || section == "parametricnodes") {
      if (std::exchange(hasNodes_, true)) scanner_.fail("a second $Nodes; keep one mesh in a file");
      version_ == 2 ? readNodeList(section != "nodes") : readNodeBlocks();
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

  void readNames() {
    for (auto left = scanner_.count(numbers_.word(), 4, "names"); left > 0; --left) {
      const int groupDimension = numbers_.dimension(numbers_.word());
      const std::int64_t number = numbers_.groupNumber(numbers_.word());
      builder_.nameGroup(groupDimension, number,
                         printable(unquoted(trimmed(scanner_.restOfLine()))));
      hasNames_ = true;
    }
  }

  /// Partitioning cuts entities into pieces, which have a section of their own.
  void readEntities(bool arePieces) {
    const std::array<std::size_t, 4> counts{numbers_.count("points"), numbers_.count("curves"),
                                            numbers_.count("surfaces"), numbers_.count("volumes")};
    for (int d = 0; d < 4; ++d) {
      for (std::size_t i = 0; i < counts[d]; ++i) {
        const EntityKey key{d, numbers_.integer()};
        Entity entity{0, key};
        if (arePieces) {
          entity.whole = EntityKey{numbers_.dimension(numbers_.integer()), numbers_.integer()};
          std::vector<std::int64_t> partitions(numbers_.count("partitions"));
          for (std::int64_t& partition : partitions) partition = numbers_.integer();
          if (partitions.size() == 1) entity.partition = partitions.front();
        }
        numbers_.skipReals(d == 0 ? 3 : 6);
        std::vector<std::int64_t> groups(numbers_.count("groups"));
        for (std::int64_t& group : groups) group = numbers_.groupNumber(numbers_.integer());
        // A cut between partitions repeats the groups of what it cuts, but is in none of them.
        if (entity.whole.first == d) entity.groupSet = builder_.groupSet(std::move(groups));
        entities_[key] = entity;
        if (d > 0) numbers_.skipIntegers(numbers_.count("bounding entities"));
      }
    }
  }

  /// Records that the entity has cells, and returns their set of groups.
  std::size_t fillEntity(int dimension, std::int64_t tag) {
    const auto found = entities_.find({dimension, tag});
    if (found == entities_.end()) return 0;
    Entity& entity = found->second;
    entity.hasCells = true;
    if (entity.partition != 0) filledPartitions_.insert(entity.partition);
    const auto whole = entities_.find(entity.whole);
    if (whole == entities_.end() || whole->first.first != dimension) return entity.groupSet;
    whole->second.hasCells = true;
    return whole->second.groupSet;
  }

  /// Names the volumes, or else surfaces, and the partitions of which the file has no cells.
  void noteMissingCells() {
    if (const auto filled = static_cast<std::int64_t>(filledPartitions_.size());
        filled < partitions_) {
      notes_.push_back("the file holds cells of only " + std::to_string(filled) + " of " +
                       std::to_string(partitions_) +
                       " partitions; save the whole mesh in one file, without -part_split");
      return;
    }
    const int highest = entities_.empty() ? 0 : entities_.rbegin()->first.first;
    std::vector<std::string> empty;
    for (const auto& [key, entity] : entities_) {
      if (key.first != highest || key != entity.whole || entity.hasCells) continue;
      empty.push_back(std::to_string(key.second));
    }
    if (empty.empty() || highest < 2) return;
    const std::string kind = highest == 3 ? "Volume" : "Surface";
    notes_.push_back("the file has no cells of the geometry's " + lowerCase(kind) + " " +
                     listed(empty) + "; mesh with -" + std::to_string(highest) +
                     ", and put each in a Physical " + kind +
                     ", since Gmsh saves only physical groups");
  }

  /// Also refuses, before reading them, more nodes or cells than memory can hold.
  std::size_t recordCount(std::int64_t promised, const char* items) const {
    const std::size_t records = scanner_.count(promised, 4, items);
    requireMemory(static_cast<double>(records) * kBytesPerMeshItem, scanner_.name());
    return records;
  }

  /// In format 2.2 a section's count is text, even in a binary file.
  std::size_t listLength(const char* items) {
    const std::size_t length = recordCount(numbers_.word(), items);
    scanner_.expectLineEnd();
    scanner_.restOfLine();
    return length;
  }

  void readNodeList(bool isParametric) {
    for (std::size_t left = listLength("nodes"); left > 0; --left) {
      const std::int64_t tag = numbers_.integer();
      builder_.addNode(tag, numbers_.point());
      if (isParametric) {
        const int entityDimension = numbers_.dimension(numbers_.integer());
        numbers_.skipIntegers(1);
        numbers_.skipReals(entityDimension == 3 ? 0 : entityDimension);
      }
      numbers_.endRecord();
    }
  }

  std::size_t blockCount(const char* items) {
    const std::size_t blocks = numbers_.count("blocks");
    recordCount(numbers_.size(), items);
    numbers_.size();  // the smallest tag
    numbers_.size();  // the largest
    return blocks;
  }

  void readNodeBlocks() {
    for (std::size_t left = blockCount("nodes"); left > 0; --left) {
      const int entityDimension = numbers_.dimension(numbers_.integer());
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
                  " are not supported; mesh with -order 1, 2 or 3, and at order 3 with "
                  "Mesh.SecondOrderIncomplete = 0");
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
    const std::int64_t group = labels > 0 ? numbers_.groupNumber(numbers_.integer()) : 0;
    hasGroupedCell_ = hasGroupedCell_ || group != 0;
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
      const int entityDimension = numbers_.dimension(numbers_.integer());
      const std::int64_t entity = numbers_.integer();
      const CellType& type = cellType(numbers_.integer());
      const std::size_t cells = recordCount(numbers_.size(), "cells");
      const std::size_t groups = cells == 0 ? 0 : fillEntity(entityDimension, entity);
      for (std::size_t i = 0; i < cells; ++i) readCell(type, numbers_.size(), groups);
    }
  }

  Scanner scanner_;
  GmshNumbers numbers_;
  MeshBuilder builder_;
  std::map<EntityKey, Entity> entities_;
  std::int64_t partitions_ = 0;
  std::set<std::int64_t> filledPartitions_;
  Notes& notes_;
  int version_ = 0;
  bool hasNodes_ = false;
  bool hasCells_ = false;
  bool hasNames_ = false;
  bool hasGroupedCell_ = false;
  std::vector<std::size_t> cellNodes_;
};

}  // namespace

bool looksLikeGmsh(std::string_view text) {
  const std::string first = lowerCase(Scanner(text, "").word().substr(0, 16));
  return first == "$meshformat" || first == "$comments" || first == "$nod";
}

Mesh parseGmsh(std::string_view text, const std::string& name, Notes& notes) {
  return GmshParser(text, name, notes).parse();
}

}  // namespace MueLuAMGe
