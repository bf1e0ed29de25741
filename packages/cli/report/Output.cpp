#include "cli/report/Output.hpp"

#include <algorithm>
#include <filesystem>

#include "MueLuAMGe/Error.hpp"
#include "io/OutputFile.hpp"
#include "io/RealForm.hpp"
#include "io/matrices/MatrixMarket.hpp"
#include "io/numpy/Npy.hpp"
#include "io/output/ExodusResults.hpp"
#include "io/text/Text.hpp"

namespace MueLuAMGe::Cli {
namespace {

std::string extensionOf(const std::string& path) {
  return lowerCase(std::filesystem::path(path).extension().string());
}

constexpr const char* kMeshExtensions = ".vtu, .exo, .e, .ex2";

bool hasExtension(const std::string& path, const std::string& choices) {
  const std::string extension = extensionOf(path);
  return !extension.empty() && (choices + ",").find(extension + ",") != std::string::npos;
}

void requireExtension(const std::string& path, const std::string& choices) {
  if (path.empty() || hasExtension(path, choices)) return;
  throw InputError("cannot tell a format from the name " + path + "; end it in one of " + choices);
}

void writeOnMesh(const std::string& path, const Mesh& mesh, const std::vector<PointField>& fields) {
  (extensionOf(path) == ".vtu" ? writeVtu : writeExodus)(path, mesh, fields);
}

void requireDistinct(const std::string& output, const std::string& other) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (other.empty() || fs::is_other(output, ignored)) return;
  if (fs::absolute(output).lexically_normal() == fs::absolute(other).lexically_normal() ||
      fs::equivalent(output, other, ignored)) {
    throw InputError("writing " + output + " would replace another file of this run; rename it");
  }
}

/// One column of a table with a row per unknown, as a table with a row per node.
DenseTable columnByNode(const DenseTable& table, std::size_t column, const Mesh& mesh) {
  DenseTable result{mesh.points.size(), table.rows / mesh.points.size(), {}};
  for (std::size_t row = 0; row < table.rows; ++row) {
    result.values.push_back(table.values[row * table.columns + column]);
  }
  return result;
}

DenseTable largestByNode(const DenseTable& table, const Mesh& mesh) {
  const std::size_t components = table.rows / mesh.points.size();
  DenseTable result{mesh.points.size(), 1, {}};
  for (std::size_t node = 0; node < result.rows; ++node) {
    const double* first = &table.values[node * components];
    result.values.push_back(*std::max_element(first, first + components));
  }
  return result;
}

void appendLabels(const std::vector<PointField>& labels, const Mesh& mesh,
                  std::vector<PointField>& all) {
  for (const auto& [name, table] : labels) all.push_back({name, largestByNode(table, mesh)});
}

/// Fills in the constrained unknowns, all of which rank 0 knows, and the supports' values.
DenseTable completed(DenseTable solution, const PreparedInput& input) {
  const std::size_t columns = solution.columns;
  for (const auto& [unknown, terms] : input.system.constraints) {
    for (std::size_t j = 0; j < columns; ++j) {
      double value = 0;
      for (const Elements::Term& term : terms)
        value += term.weight * solution.values[term.unknown * columns + j];
      solution.values[unknown * columns + j] = value;
    }
  }
  for (std::size_t i = 0; input.mesh && i < solution.values.size(); ++i)
    solution.values[i] += input.mesh->prescribed[i / columns];
  if (input.system.isComplex) return solutionsFromRealForm(solution);
  return solution;
}

void writeSolution(const std::string& path, const DenseTable& solution, const Fields& given,
                   const std::optional<MeshInput>& input) {
  if (!input || !isMeshFile(path))
    return (extensionOf(path) == ".npy" ? writeNpy : writeMatrixMarket)(path, solution);
  std::vector<PointField> fields;
  for (std::size_t j = 0; j < solution.columns; ++j) {
    const std::string suffix = solution.columns == 1 ? "" : " " + std::to_string(j);
    fields.push_back({"solution" + suffix, columnByNode(solution, j, input->mesh)});
  }
  if (given.quality) appendLabels(given.quality->fields, input->mesh, fields);
  writeOnMesh(path, input->mesh, fields);
}

void writeHierarchy(const std::string& path, const Fields& fields, const Mesh& mesh) {
  std::vector<PointField> all;
  appendLabels(fields.labels, mesh, all);
  if (fields.quality) appendLabels(fields.quality->fields, mesh, all);
  for (const auto& [name, table] : fields.basisFunctions) {
    all.push_back({name, columnByNode(table, 0, mesh)});
  }
  writeOnMesh(path, mesh, all);
}

}  // namespace

bool isMeshFile(const std::string& path) { return hasExtension(path, kMeshExtensions); }

void checkOutputs(const Options& options, const Communicator& comm,
                  const std::vector<std::string>& furtherOutputs) {
  std::vector outputs{options.jsonFile, options.solutionFile, options.hierarchyFile,
                      options.plotFile};
  outputs.insert(outputs.end(), furtherOutputs.begin(), furtherOutputs.end());
  comm.together([&] {
    if (comm.rank() != 0) return;
    requireExtension(options.solutionFile, std::string(".npy, .mtx, ") + kMeshExtensions);
    requireExtension(options.hierarchyFile, kMeshExtensions);
    requireExtension(options.plotFile, ".svg");
    std::vector<std::string> taken{options.input,           options.rhsFile,
                                   options.xmlFile,         options.nullspaceFile,
                                   options.coordinatesFile, options.upscaling.massFile};
    for (const std::string& path : outputs) {
      if (path.empty()) continue;
      for (const std::string& other : taken) requireDistinct(path, other);
      requireWritable(path);
      taken.push_back(path);
    }
  });
}

DenseTable gatherTable(const MultiVector& vectors, const Communicator& comm) {
  const Tpetra::global_size_t rows = vectors.getGlobalLength();
  DenseTable table{comm.rank() == 0 ? rows : 0, vectors.getNumVectors(), {}};
  const auto target = Teuchos::rcp(new Map(rows, table.rows, 0, vectors.getMap()->getComm()));
  MultiVector whole(target, table.columns);
  whole.doExport(vectors, Tpetra::Export<>(vectors.getMap(), target), Tpetra::INSERT);
  const auto view = whole.getLocalViewHost(Tpetra::Access::ReadOnly);
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (std::size_t j = 0; j < table.columns; ++j) table.values.push_back(view(row, j));
  }
  return table;
}

void writeReports(const Options& options, const Json& json,
                  const std::vector<ResidualCurve>& curves, const Communicator& comm) {
  comm.together([&] {
    if (comm.rank() != 0) return;
    if (!options.jsonFile.empty()) {
      writeFile(options.jsonFile, [&](std::ostream& out) {
        out << json.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
      });
    }
    if (!options.plotFile.empty()) writeResidualPlot(options.plotFile, options.input, curves);
  });
}

void writeFields(const Options& options, const PreparedInput& input, const MultiVector& solution,
                 const Fields& fields, const Communicator& comm) {
  DenseTable table = options.solutionFile.empty() ? DenseTable() : gatherTable(solution, comm);
  comm.together([&] {
    if (comm.rank() != 0) return;
    if (input.mesh && !options.hierarchyFile.empty())
      writeHierarchy(options.hierarchyFile, fields, input.mesh->mesh);
    if (!options.solutionFile.empty())
      writeSolution(options.solutionFile, completed(std::move(table), input), fields, input.mesh);
  });
}

}  // namespace MueLuAMGe::Cli
