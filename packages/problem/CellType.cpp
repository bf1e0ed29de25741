#include "problem/CellType.hpp"

#include <algorithm>
#include <string>

namespace MueLuAMGe {
namespace {

struct ShapeOutline {
  std::string_view corners;    ///< x, y and z of each, as the signs -, 0 and +
  std::string_view quadratic;  ///< the nodes after the corners
  std::string_view cubic;
  std::string_view sides;
};

/// In the order of CellShape.
constexpr std::array<ShapeOutline, 8> kShapeOutlines{{
    {"000", "", "", ""},
    {"-00 +00", "01", "001 011", "0 1"},
    {"000 +00 0+0", "01 12 20", "001 011 112 122 022 002 012", "01 12 20"},
    {"--0 +-0 ++0 -+0", "01 12 23 30 02", "001 011 112 122 223 233 033 003 002 012 022 023",
     "01 12 23 30"},
    {"000 +00 0+0 00+", "01 12 02 03 23 13",
     "001 011 112 122 022 002 033 003 233 223 133 113 012 013 023 123", "013 123 032 021"},
    {"--- +-- ++- -+- --+ +-+ +++ -++", "01 03 04 12 15 23 26 37 45 47 56 67 02 05 07 16 27 46 06",
     "001 011 003 033 004 044 112 122 115 155 223 233 226 266 337 377 445 455 447 477 556 566 667 "
     "677 002 023 022 012 005 015 055 045 007 047 077 037 116 126 166 156 227 237 277 267 446 456 "
     "466 467 006 016 026 027 046 056 066 067",
     "0154 1265 2376 0473 0321 4567"},
    {"00- +0- 0+- 00+ +0+ 0++", "01 02 03 12 14 25 34 35 45 04 05 15",
     "001 011 002 022 003 033 112 122 114 144 225 255 334 344 335 355 445 455 012 345 004 014 044 "
     "034 005 035 055 025 115 125 155 145 015 045",
     "0143 1254 0352 021 345"},
    {"--0 +-0 ++0 -+0 00+", "01 03 04 12 14 23 24 34 02",
     "001 011 003 033 004 044 112 122 114 144 223 233 224 244 334 344 014 034 124 234 002 023 022 "
     "012 024",
     "014 124 234 304 0321"},
}};

const ShapeOutline& outlineOf(CellShape shape) { return kShapeOutlines[static_cast<int>(shape)]; }

/// The numbers of those of the named nodes that the cell has.
template <class Name>
std::vector<std::size_t> findNodes(const CellType& type, const std::vector<Name>& names) {
  std::vector<Point> places;
  for (const std::string_view own : nodeNames(type)) {
    places.push_back(referencePoint(type.shape, own));
  }
  std::vector<std::size_t> numbers;
  for (const Name& name : names) {
    // Equal fractions of small whole numbers round alike.
    const auto found = std::find(places.begin(), places.end(), referencePoint(type.shape, name));
    if (found != places.end()) numbers.push_back(found - places.begin());
  }
  return numbers;
}

}  // namespace

const CellType* findCellType(CellShape shape, std::size_t nodes) {
  const auto* found = std::find_if(kCellTypes.begin(), kCellTypes.end(), [&](const auto& type) {
    return type.shape == shape && static_cast<std::size_t>(type.nodes) == nodes;
  });
  return found == kCellTypes.end() ? nullptr : found;
}

std::vector<std::string_view> splitNames(std::string_view list) {
  std::vector<std::string_view> names;
  while (!list.empty()) {
    names.push_back(list.substr(0, list.find(' ')));
    list.remove_prefix(std::min(names.back().size() + 1, list.size()));
  }
  return names;
}

std::vector<std::string_view> nodeNames(const CellType& type) {
  const ShapeOutline& outline = outlineOf(type.shape);
  std::vector<std::string_view> names = splitNames("0 1 2 3 4 5 6 7");
  names.resize(type.corners);
  const auto others = splitNames(type.order == 3 ? outline.cubic : outline.quadratic);
  names.insert(names.end(), others.begin(), others.begin() + (type.nodes - type.corners));
  return names;
}

std::vector<std::string_view> sideNames(const CellType& type) {
  return splitNames(outlineOf(type.shape).sides);
}

Point referencePoint(CellShape shape, std::string_view node) {
  Point point{};
  for (int d = 0; d < 3; ++d) {
    for (const char corner : node) {
      const char sign = outlineOf(shape).corners[4 * (corner - '0') + d];
      point[d] += sign == '+' ? 1 : sign == '-' ? -1 : 0;
    }
    point[d] /= static_cast<double>(node.size());
  }
  return point;
}

std::vector<std::size_t> nodeOrder(const CellType& type, std::string_view list) {
  return findNodes(type, list.empty() ? nodeNames(type) : splitNames(list));
}

Side sideOf(const CellType& type, std::string_view corners) {
  Side side;
  for (const CellType& candidate : kCellTypes) {
    const bool fits =
        candidate.dimension < 3 && (candidate.order == type.order || corners.size() == 1);
    if (!fits || static_cast<std::size_t>(candidate.corners) != corners.size()) continue;
    std::vector<std::string> names;
    for (const std::string_view own : nodeNames(candidate)) {
      for (char& corner : names.emplace_back(own)) corner = corners[corner - '0'];
    }
    std::vector<std::size_t> nodes = findNodes(type, names);
    if (nodes.size() == names.size()) side = {&candidate, std::move(nodes)};  // the fullest is last
  }
  return side;
}

}  // namespace MueLuAMGe
