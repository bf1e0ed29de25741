#include "cli/report/CoarseModelFiles.hpp"

#include <MatrixMarket_Tpetra.hpp>
#include <filesystem>
#include <sstream>

#include "cli/report/Output.hpp"
#include "gallery/mesh/CellQuadrature.hpp"
#include "io/InputFile.hpp"
#include "io/OutputFile.hpp"
#include "io/matrices/MatrixMarket.hpp"

namespace MueLuAMGe::Cli {
namespace {

constexpr const char* kExportedMatrix = "matrix.mtx";
constexpr const char* kExportedInterpolation = "interpolation.mtx";
constexpr const char* kExportedLoads = "rhs.mtx";

std::string pathIn(const std::string& folder, const char* name) {
  return (std::filesystem::path(folder) / name).string();
}

/// A linear simplex has a rule of one point, which is too few for this, but a closed form.
std::vector<double> massOfCell(const CellQuadrature& cell) {
  const int n = cell.nodes();
  std::vector<double> matrix(static_cast<std::size_t>(n) * n, 0.0);
  for (int k = 0; k < n * n; ++k) {
    for (int q = 0; q < cell.points(); ++q) {
      matrix[k] +=
          cell.weight(q) * (cell.points() == 1 ? (k / n == k % n ? 2.0 : 1.0) / (n * (n + 1))
                                               : cell.value(q, k / n) * cell.value(q, k % n));
    }
  }
  return matrix;
}

Problem massOfMesh(const Mesh& mesh, GlobalIndex unknowns) {
  const auto components = unknowns / static_cast<GlobalIndex>(mesh.points.size());
  Problem mass;
  mass.unknowns = unknowns;
  CellQuadrature quadrature;
  for (const Cell& cell : mesh.cells) {
    if (!mesh.isBody(cell)) continue;
    quadrature.moveTo(mesh, cell);
    const int nodes = quadrature.nodes();
    const std::vector<double> matrix = massOfCell(quadrature);
    std::vector<GlobalIndex> ids(nodes);
    for (GlobalIndex c = 0; c < components; ++c) {
      for (int i = 0; i < nodes; ++i)
        ids[i] = static_cast<GlobalIndex>(mesh.nodes(cell)[i]) * components + c;
      mass.elements.add(ids, matrix);
    }
  }
  return mass;
}

Problem readMass(const std::string& path, GlobalIndex unknowns) {
  InputFile file = readInputFile(path);
  Problem* mass = std::get_if<Problem>(&file.content);
  if (mass == nullptr || mass->unknowns != unknowns) {
    throw InputError("--mass needs a matrix or an element file with the problem's " +
                     std::to_string(unknowns) + " unknowns, which " + path + " is not");
  }
  mass->fixed.clear();
  return std::move(*mass);
}

/// Rank 0 needs room for the whole matrix.
void writeSparse(const std::string& path, const CrsMatrix& matrix, const Communicator& comm) {
  std::stringstream text;
  text.exceptions(std::ios::badbit);  // or a lack of memory would cut it short
  Tpetra::MatrixMarket::Writer<CrsMatrix>::writeSparse(text, matrix);
  comm.together([&] {
    if (comm.rank() == 0) writeFile(path, [&](std::ostream& out) { out << text.rdbuf(); });
  });
}

}  // namespace

Teuchos::RCP<const CrsMatrix> massMatrix(const Options& options, const PreparedInput& input,
                                         const Communicator& comm) {
  const std::string& file = options.upscaling.massFile;
  if (file.empty() && !comm.any(input.mesh.has_value())) return Teuchos::null;
  const Teuchos::RCP<const Map> map = input.system.matrix->getRowMap();
  const auto unknowns = static_cast<GlobalIndex>(map->getGlobalNumElements());
  Problem problem;
  comm.together([&] {
    if (comm.rank() != 0) return;
    if (!file.empty()) {
      problem = readMass(file, unknowns);
    } else if (input.mesh) {
      problem = massOfMesh(input.mesh->mesh, unknowns);
    }
  });
  const Teuchos::RCP<const CrsMatrix> mass = assemble(std::move(problem), comm.raw()).matrix;
  return Tpetra::importAndFillCompleteCrsMatrix(mass, Tpetra::Import<>(mass->getRowMap(), map), map,
                                                map);
}

void checkUpscalingOutputs(const Options& options, const Communicator& comm) {
  const auto check = [&](Options run) {
    checkOutputs(run, comm);
    run.input = options.upscaling.massFile;
    checkOutputs(run, comm);
  };
  const std::string& folder = options.upscaling.exportFolder;
  comm.together([&] {
    std::error_code error;
    if (comm.rank() == 0 && !folder.empty()) std::filesystem::create_directories(folder, error);
    if (error) throw InputError("cannot make the folder " + folder + ": " + error.message());
  });
  check(options);
  if (folder.empty()) return;
  for (const char* name : {kExportedMatrix, kExportedInterpolation, kExportedLoads}) {
    Options run = options;
    run.jsonFile = pathIn(folder, name);
    check(run);
  }
}

void exportModel(const std::string& folder, const CoarseModel& model, const MultiVector& loads,
                 const Communicator& comm) {
  writeSparse(pathIn(folder, kExportedMatrix), *model.matrix(), comm);
  writeSparse(pathIn(folder, kExportedInterpolation), *model.interpolation(), comm);
  const DenseTable table = gatherTable(*model.coarseLoads(loads), comm);
  comm.together([&] {
    if (comm.rank() == 0) writeMatrixMarket(pathIn(folder, kExportedLoads), table);
  });
}

}  // namespace MueLuAMGe::Cli
