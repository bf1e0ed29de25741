#include <MatrixMarket_Tpetra.hpp>
#include <algorithm>
#include <filesystem>
#include <sstream>

#include "MueLuAMGe/Methods.hpp"
#include "cli/commands/Commands.hpp"
#include "cli/commands/Setup.hpp"
#include "cli/process/Progress.hpp"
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

/// That of --mass, or else of the mesh; null if there is neither.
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

/// Also makes the folder of --export.
void checkUpscalingOutputs(const Options& options, const Communicator& comm) {
  const std::string& folder = options.upscaling.exportFolder;
  if (folder.empty()) return checkOutputs(options, comm);
  comm.together([&] {
    std::error_code error;
    if (comm.rank() == 0) std::filesystem::create_directories(folder, error);
    if (error) throw InputError("cannot make the folder " + folder + ": " + error.message());
  });
  checkOutputs(options, comm,
               {pathIn(folder, kExportedMatrix), pathIn(folder, kExportedInterpolation),
                pathIn(folder, kExportedLoads)});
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

struct Upscaled {
  Outcome outcome;
  bool hasMass = false;
  std::vector<UpscalingError> errors;
};

Teuchos::ParameterList parametersToUpscale(const Options& options, const Communicator& comm) {
  if (!options.method.empty() || !options.xmlFile.empty()) return chooseParameters(options, comm);
  Teuchos::ParameterList parameters = upscalingParameters();
  for (const auto& [name, value] : options.settings) setOption(parameters, name, value);
  return parameters;
}

bool hasPrescribedValues(const MeshInput& mesh) {
  return std::any_of(mesh.prescribed.begin(), mesh.prescribed.end(),
                     [](double u) { return u != 0; });
}

CoarseModel makeModel(const LinearSystem& system, int level,
                      const Teuchos::ParameterList& parameters,
                      const Teuchos::RCP<const CrsMatrix>& mass) {
  const std::string remedy =
      "a coarse model needs a real, positive semidefinite one; take amge solve with --method "
      "indefinite";
  if (system.isComplex) throw InputError("the system is complex; " + remedy);
  try {
    return {system.matrix, system.elements, level, parameters, mass};
  } catch (const IndefiniteMatrix&) {
    throw InputError("the matrix is indefinite; " + remedy);
  }
}

void printErrors(const Upscaled& run, std::ostream& out) {
  for (std::size_t j = 0; j < run.errors.size(); ++j) {
    const UpscalingError& error = run.errors[j];
    out << "Error:    " << (run.errors.size() > 1 ? "load " + std::to_string(j) + ", " : "")
        << (run.hasMass ? "L2 " : "Euclidean ") << brief(error.l2) << " (relative "
        << brief(error.relativeL2) << "), energy " << brief(error.energy) << " (relative "
        << brief(error.relativeEnergy) << ")\n";
  }
}

Json toJson(const Upscaled& run, const Options& options) {
  const Report& report = run.outcome.report;
  const LevelReport& model = report.levels[options.upscaling.level];
  Json json{{"input", options.input},
            {"method", options.methodLabel()},
            {"ranks", run.outcome.ranks},
            {"unknowns", report.levels.front().rows},
            {"level", options.upscaling.level},
            {"coarse_unknowns", model.rows},
            {"coarse_nonzeros", model.nonzeros},
            {"setup_seconds", run.outcome.setupSeconds},
            {"solve_seconds", run.outcome.solveSeconds},
            {"mass_matrix", run.hasMass},
            {"warnings", report.warnings}};
  for (const LevelReport& level : report.levels)
    json["levels"].push_back({{"rows", level.rows}, {"nonzeros", level.nonzeros}});
  for (const UpscalingError& error : run.errors) {
    json["errors"].push_back({{"l2", error.l2},
                              {"energy", error.energy},
                              {"relative_l2", error.relativeL2},
                              {"relative_energy", error.relativeEnergy}});
  }
  return json;
}

/// Runs a step, saying that it goes on, and returns its result.
template <class Step>
auto timed(const char* name, double& seconds, const Communicator& comm, std::ostream& out,
           const Step& step) {
  const Progress progress(name, comm, out);
  auto result = step();
  seconds = progress.seconds();
  return result;
}

}  // namespace

void upscale(Options options, const Communicator& comm, std::ostream& out) {
  checkUpscalingOutputs(options, comm);
  Teuchos::ParameterList parameters = parametersToUpscale(options, comm);
  if (options.method.empty()) options.method = "spectral";
  const PreparedInput input = prepareInput(options, comm, out);
  const LinearSystem& system = input.system;
  addUserData(system, parameters);
  const Teuchos::RCP<const CrsMatrix> mass = massMatrix(options, input, comm);

  Upscaled run{{}, !mass.is_null(), {}};
  run.outcome.ranks = comm.size();
  const int level = options.upscaling.level;
  const CoarseModel model = timed("setting up", run.outcome.setupSeconds, comm, out,
                                  [&] { return makeModel(system, level, parameters, mass); });
  run.outcome.report = model.report();
  if (comm.any(input.mesh && hasPrescribedValues(*input.mesh))) {
    run.outcome.report.warnings.emplace_back(
        "a coarse level cannot follow the values given to the supports, so the error is of their "
        "size; take amge solve for them, once, and add upscaled solutions with the supports at "
        "zero");
  }
  printSetup(run.outcome, out);
  if (!options.upscaling.exportFolder.empty())
    exportModel(options.upscaling.exportFolder, model, *system.rhs, comm);

  const auto solution = timed("solving", run.outcome.solveSeconds, comm, out,
                              [&] { return model.solve(*system.rhs, options.stop); });
  const std::size_t loads = solution->getNumVectors();
  out << "Upscale:  " << brief(run.outcome.solveSeconds) << " s, " << loads
      << (loads == 1 ? " load" : " loads") << " on level " << level << ", with "
      << run.outcome.report.levels[level].rows << " unknowns\n"
      << std::flush;
  writeFields(options, input, *solution, {}, comm);

  if (double seconds = 0; options.upscaling.errors) {
    run.errors = timed("solving the fine system", seconds, comm, out,
                       [&] { return model.errors(*system.rhs, *solution, options.stop); });
  }
  printErrors(run, out);
  writeReports(options, toJson(run, options), {}, comm);
}

}  // namespace MueLuAMGe::Cli
