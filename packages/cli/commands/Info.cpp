#include <algorithm>
#include <cmath>
#include <iomanip>
#include <map>

#include "cli/commands/Commands.hpp"
#include "gallery/mesh/Groups.hpp"
#include "gallery/mesh/MeshMistakes.hpp"
#include "io/InputFile.hpp"

namespace MueLuAMGe::Cli {
namespace {

std::ostream& label(std::ostream& out, const std::string& name) {
  return out << std::left << std::setw(18) << name + ":" << std::right;
}

void describeElements(const Elements& elements, std::ostream& out) {
  std::size_t smallest = elements.unknownCount(0);
  std::size_t largest = smallest;
  for (std::size_t e = 1; e < elements.size(); ++e) {
    smallest = std::min(smallest, elements.unknownCount(e));
    largest = std::max(largest, elements.unknownCount(e));
  }
  label(out, "Elements") << elements.size() << ", of " << smallest;
  if (largest > smallest) out << " to " << largest;
  out << " unknowns\n";
}

void describeContent(const Problem& problem, std::ostream& out) {
  if (problem.isComplex) {
    label(out, "Complex unknowns") << problem.unknowns / 2 << "; the rest is of the real form\n";
  }
  label(out, "Unknowns") << problem.unknowns << '\n';
  if (problem.elements.size() > 0) describeElements(problem.elements, out);
  const auto ifAny = [&](const std::string& name, std::size_t count) {
    if (count > 0) label(out, name) << count << '\n';
  };
  ifAny("Entries", problem.entries.size());
  ifAny("Fixed unknowns", problem.fixed.size());
  ifAny("Constraints", problem.elements.constraints().size());
  ifAny("Right-hand sides", problem.rhs.columns);
  ifAny("Coordinate axes", problem.coordinates.columns);
  ifAny("Unknowns a node", problem.unknownsPerNode);
  ifAny("Null space modes", problem.nullspace.columns);
}

void describeExtent(const Mesh& mesh, std::ostream& out) {
  label(out, "Extent");
  for (int d = 0; d < 3; ++d) {
    const auto [low, high] =
        std::minmax_element(mesh.points.begin(), mesh.points.end(),
                            [d](const Point& a, const Point& b) { return a[d] < b[d]; });
    out << "xyz"[d] << ' ' << (*low)[d] << " to " << (*high)[d] << (d < 2 ? ", " : "\n");
  }
}

void listGroups(const Mesh& mesh, std::ostream& out) {
  std::map<std::pair<int, std::size_t>, std::size_t> cellsOfSet;
  for (const Cell& cell : mesh.cells) ++cellsOfSet[{cell.type->dimension, cell.groupSet}];
  std::map<std::pair<int, std::int64_t>, std::size_t> cellsOfNumber;
  for (const auto& [set, cells] : cellsOfSet) {
    for (const std::int64_t number : mesh.groupSets[set.second]) {
      cellsOfNumber[{set.first, number}] += cells;
    }
  }
  label(out, "Groups") << mesh.groups.size() << '\n';
  if (!mesh.groups.empty()) out << "  dimension/number     cells  name\n";
  for (const PhysicalGroup& group : mesh.groups) {
    out << std::setw(18) << groupId(group) << std::setw(10)
        << cellsOfNumber[{group.dimension, group.number}] << "  " << group.name << '\n';
  }
}

void describeContent(const Mesh& mesh, std::ostream& out) {
  label(out, "Dimension") << mesh.dimension << '\n';
  label(out, "Nodes") << mesh.points.size() << '\n';
  std::map<std::string_view, std::size_t> cells;
  for (const Cell& cell : mesh.cells) {
    if (mesh.isBody(cell)) ++cells[cell.type->name];
  }
  for (const auto& [type, count] : cells) label(out, "Cells") << count << ' ' << type << '\n';
  describeExtent(mesh, out);
  listGroups(mesh, out);
}

}  // namespace

void describeFile(const std::string& path, std::ostream& out) {
  InputFile file = readInputFile(path);
  label(out, "Format") << file.format << '\n';
  std::visit([&](const auto& content) { describeContent(content, out); }, file.content);
  if (const Mesh* mesh = std::get_if<Mesh>(&file.content)) noteMeshMistakes(*mesh, file.notes);
  for (const std::string& note : file.notes) label(out, "Note") << note << '\n';
}

}  // namespace MueLuAMGe::Cli
