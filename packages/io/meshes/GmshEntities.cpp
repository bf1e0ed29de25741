#include "io/meshes/GmshEntities.hpp"

#include "io/text/Text.hpp"

namespace MueLuAMGe {

void GmshEntities::readPartitioned(GmshNumbers& numbers, MeshBuilder& builder) {
  partitions_ = numbers.size();
  numbers.skipIntegers(2 * numbers.count("ghost entities"));
  readAll(numbers, builder, true);
}

void GmshEntities::readAll(GmshNumbers& numbers, MeshBuilder& builder, bool arePieces) {
  const std::array<std::size_t, 4> counts{numbers.count("points"), numbers.count("curves"),
                                          numbers.count("surfaces"), numbers.count("volumes")};
  for (int d = 0; d < 4; ++d) {
    for (std::size_t i = 0; i < counts[d]; ++i) {
      const Key key{d, numbers.integer()};
      Entity entity{0, key};
      if (arePieces) {
        entity.whole = Key{numbers.dimension(numbers.integer()), numbers.integer()};
        std::vector<std::int64_t> partitions(numbers.count("partitions"));
        for (std::int64_t& partition : partitions) partition = numbers.integer();
        if (partitions.size() == 1) entity.partition = partitions.front();
      }
      numbers.skipReals(d == 0 ? 3 : 6);
      std::vector<std::int64_t> groups(numbers.count("groups"));
      for (std::int64_t& group : groups) group = numbers.groupNumber(numbers.integer());
      // A cut between partitions repeats the groups of what it cuts, but is in none of them.
      if (entity.whole.first == d) entity.groupSet = builder.groupSet(std::move(groups));
      entities_[key] = entity;
      if (d > 0) numbers.skipIntegers(numbers.count("bounding entities"));
    }
  }
}

std::size_t GmshEntities::fill(int dimension, std::int64_t tag) {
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

void GmshEntities::noteMissingCells(Notes& notes) const {
  if (const auto filled = static_cast<std::int64_t>(filledPartitions_.size());
      filled < partitions_) {
    notes.push_back("the file holds cells of only " + std::to_string(filled) + " of " +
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
  notes.push_back("the file has no cells of the geometry's " + lowerCase(kind) + " " +
                  listed(empty) + "; mesh with -" + std::to_string(highest) +
                  ", and put each in a Physical " + kind +
                  ", since Gmsh saves only physical groups");
}

}  // namespace MueLuAMGe
