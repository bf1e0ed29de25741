#include "io/output/Vtu.hpp"

#include <algorithm>
#include <map>

#include "io/OutputFile.hpp"
#include "io/meshes/VtkOrder.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe {
namespace {

struct VtkType {
  std::string_view name;
  int number;
  std::string_view nodes;  ///< empty where the order is Gmsh's
};

/// As VTK 9.3 measures a positive volume: its prisms of 6 and 15 nodes are mirrored.
/// A type that VTK lacks is written with fewer nodes.
constexpr std::array<VtkType, kCellTypes.size()> kVtkTypes{{
    {"point", 1, ""},
    {"line2", 3, ""},
    {"line3", 21, ""},
    {"line4", 68, ""},
    {"triangle3", 5, ""},
    {"triangle6", 22, ""},
    {"triangle10", 69, ""},
    {"quadrilateral4", 9, ""},
    {"quadrilateral8", 23, ""},
    {"quadrilateral9", 28, ""},
    {"quadrilateral12", 9, "0 1 2 3"},
    {"quadrilateral16", 70, "0 1 2 3 001 011 112 122 332 322 003 033 002 012 023 022"},
    {"tetrahedron4", 10, ""},
    {"tetrahedron10", 24, kVtkTetrahedron},
    {"tetrahedron20", 71,
     "0 1 2 3 001 011 112 122 220 200 003 033 113 133 223 233 013 123 023 012"},
    {"hexahedron8", 12, ""},
    {"hexahedron20", 25, kVtkHexahedron},
    {"hexahedron27", 29, kVtkHexahedron},
    {"hexahedron32", 12, "0 1 2 3 4 5 6 7"},
    {"hexahedron64", 72,
     "0 1 2 3 4 5 6 7 001 011 112 122 332 322 003 033 445 455 556 566 776 766 447 477 004 044 "
     "115 155 337 377 226 266 007 037 047 077 116 126 156 166 005 015 045 055 237 227 277 267 "
     "002 012 023 022 446 456 467 466 006 016 027 026 046 056 067 066"},
    {"prism6", 13, "0 2 1 3 5 4"},
    {"prism15", 26, "0 2 1 3 5 4 02 21 10 35 54 43 03 25 14"},
    {"prism18", 32, kVtkPrism},
    {"prism40", 73,
     "0 1 2 3 4 5 001 011 112 122 220 200 334 344 445 455 553 533 003 033 114 144 225 255 012 345 "
     "004 014 034 044 115 125 145 155 025 005 055 035 015 045"},
    {"pyramid5", 14, ""},
    {"pyramid13", 27, kVtkPyramid},
    {"pyramid14", 27, kVtkPyramid},
    {"pyramid30", 14, "0 1 2 3 4"},
}};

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
  std::map<const CellType*, int> numbers;
  std::map<const CellType*, std::vector<std::size_t>> orders;
  for (const CellType& type : kCellTypes) {
    const VtkType& vtk = *std::find_if(kVtkTypes.begin(), kVtkTypes.end(),
                                       [&](const VtkType& one) { return one.name == type.name; });
    numbers[&type] = vtk.number;
    orders[&type] = nodeOrder(type, vtk.nodes);
  }
  out << "<Cells>\n";
  writeCellArray(out, mesh, "Int64", "connectivity", [&](const Cell& cell) {
    for (const std::size_t i : orders[cell.type]) out << mesh.nodes(cell)[i] << ' ';
  });
  std::size_t offset = 0;
  writeCellArray(out, mesh, "Int64", "offsets",
                 [&](const Cell& cell) { out << (offset += orders[cell.type].size()); });
  writeCellArray(out, mesh, "UInt8", "types", [&](const Cell& cell) { out << numbers[cell.type]; });
  out << "</Cells>\n<CellData>\n";
  writeCellArray(out, mesh, "Int64", "group",
                 [&](const Cell& cell) { out << mesh.lowestGroup(cell); });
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
