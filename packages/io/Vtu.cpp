#include "io/Vtu.hpp"

#include <algorithm>
#include <map>

#include "io/Markup.hpp"
#include "io/OutputFile.hpp"

namespace MueLuAMGe {
namespace {

struct VtkCell {
  int number;
  std::vector<std::size_t> order;  ///< the position in Gmsh's order of each of VTK's nodes
};

/// VTK's nodes by the corners that they lie between; empty where its order is Gmsh's.
std::string_view vtkNodeList(CellShape shape) {
  if (shape == CellShape::Tetrahedron) return "0 1 2 3 01 12 20 03 13 23";
  if (shape == CellShape::Prism) return "0 1 2 3 4 5 01 12 20 34 45 53 03 14 25 0134 1245 0235";
  if (shape != CellShape::Hexahedron) return "";
  return "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 "
         "0347 1256 0145 2367 0123 4567 01234567";
}

std::map<const CellType*, VtkCell> vtkCells() {
  constexpr std::array<int, kCellTypes.size()> kNumbers{1,  3,  21, 5,  22, 9,  23, 28,
                                                        10, 24, 12, 25, 29, 13, 26, 32};
  std::map<const CellType*, VtkCell> cells;
  for (std::size_t t = 0; t < kCellTypes.size(); ++t) {
    const std::vector<CornerSet> ours = nodeCorners(kCellTypes[t]);
    std::vector<CornerSet> theirs = cornerSets(vtkNodeList(kCellTypes[t].shape));
    if (theirs.empty()) theirs = ours;
    VtkCell& cell = cells[&kCellTypes[t]];
    cell.number = kNumbers[t];
    for (std::size_t i = 0; i < ours.size(); ++i) {
      cell.order.push_back(std::find(ours.begin(), ours.end(), theirs[i]) - ours.begin());
    }
  }
  return cells;
}

void openDataArray(std::ostream& out, const char* type, std::string_view name,
                   std::size_t components = 1) {
  out << "<DataArray type=\"" << type << "\" Name=\"" << escapeXml(name) << '"';
  if (components > 1) out << " NumberOfComponents=\"" << components << '"';
  out << " format=\"ascii\">\n";
}

void writePointField(std::ostream& out, const PointField& field) {
  const DenseTable& table = field.table;
  openDataArray(out, "Float64", field.name, table.columns == 2 ? 3 : table.columns);
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (std::size_t column = 0; column < table.columns; ++column) {
      out << formatNumber(table.values[row * table.columns + column]) << ' ';
    }
    out << (table.columns == 2 ? "0\n" : "\n");
  }
  out << "</DataArray>\n";
}

template <class Write>
void writeCellArray(std::ostream& out, const Mesh& mesh, const char* type, const char* name,
                    const Write& write) {
  openDataArray(out, type, name);
  for (const Cell& cell : mesh.cells) {
    if (!mesh.isBody(cell)) continue;
    write(cell);
    out << '\n';
  }
  out << "</DataArray>\n";
}

void writeVtkCells(std::ostream& out, const Mesh& mesh) {
  const std::map<const CellType*, VtkCell> vtk = vtkCells();
  out << "<Cells>\n";
  writeCellArray(out, mesh, "Int64", "connectivity", [&](const Cell& cell) {
    for (const std::size_t i : vtk.at(cell.type).order) out << mesh.nodes(cell)[i] << ' ';
  });
  std::int64_t offset = 0;
  writeCellArray(out, mesh, "Int64", "offsets",
                 [&](const Cell& cell) { out << (offset += cell.type->nodes); });
  writeCellArray(out, mesh, "UInt8", "types",
                 [&](const Cell& cell) { out << vtk.at(cell.type).number; });
  out << "</Cells>\n<CellData>\n";
  writeCellArray(out, mesh, "Int64", "group", [&](const Cell& cell) {
    const std::vector<std::int64_t>& groups = mesh.groupSets[cell.groupSet];
    out << (groups.empty() ? 0 : groups.front());
  });
  out << "</CellData>\n";
}

}  // namespace

void writeVtu(const std::string& path, const Mesh& mesh, const std::vector<PointField>& fields) {
  PointField points{"points", {mesh.points.size(), 3, {}}};
  for (const Point& point : mesh.points) {
    points.table.values.insert(points.table.values.end(), point.begin(), point.end());
  }
  const auto cells = std::count_if(mesh.cells.begin(), mesh.cells.end(),
                                   [&](const Cell& cell) { return mesh.isBody(cell); });
  writeFile(path, [&](std::ostream& out) {
    out << "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\">\n"
        << "<UnstructuredGrid>\n<Piece NumberOfPoints=\"" << mesh.points.size()
        << "\" NumberOfCells=\"" << cells << "\">\n<Points>\n";
    writePointField(out, points);
    out << "</Points>\n";
    writeVtkCells(out, mesh);
    out << "<PointData>\n";
    for (const PointField& field : fields) writePointField(out, field);
    out << "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  });
}

}  // namespace MueLuAMGe
