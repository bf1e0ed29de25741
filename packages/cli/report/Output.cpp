#include "cli/report/Output.hpp"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "MueLuAMGe/Error.hpp"
#include "io/OutputFile.hpp"
#include "io/matrices/MatrixMarket.hpp"
#include "io/numpy/Npy.hpp"
#include "io/output/ExodusResults.hpp"
#include "io/output/Svg.hpp"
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

void writeSolutionOnMesh(const std::string& path, const Fields& given, const Mesh& mesh) {
  const DenseTable& solution = given.solution;
  std::vector<PointField> fields;
  for (std::size_t j = 0; j < solution.columns; ++j) {
    const std::string suffix = solution.columns == 1 ? "" : " " + std::to_string(j);
    fields.push_back({"solution" + suffix, columnByNode(solution, j, mesh)});
  }
  if (given.quality) appendLabels(given.quality->fields, mesh, fields);
  writeOnMesh(path, mesh, fields);
}

void writeSolution(const std::string& path, Fields fields, const std::optional<MeshInput>& input) {
  DenseTable& solution = fields.solution;
  for (std::size_t i = 0; input && i < solution.values.size(); ++i) {
    solution.values[i] += input->prescribed[i / solution.columns];
  }
  if (input && isMeshFile(path)) {
    writeSolutionOnMesh(path, fields, input->mesh);
  } else {
    (extensionOf(path) == ".npy" ? writeNpy : writeMatrixMarket)(path, solution);
  }
}

void writeHierarchy(const std::string& path, Fields& fields, const Mesh& mesh) {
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

void checkOutputs(const Options& options, const Communicator& comm) {
  comm.together([&] {
    if (comm.rank() != 0) return;
    requireExtension(options.solutionFile, std::string(".npy, .mtx, ") + kMeshExtensions);
    requireExtension(options.hierarchyFile, kMeshExtensions);
    requireExtension(options.plotFile, ".svg");
    std::vector<std::string> taken{options.input, options.rhsFile, options.xmlFile,
                                   options.nullspaceFile, options.coordinatesFile};
    for (const std::string& path :
         {options.jsonFile, options.solutionFile, options.hierarchyFile, options.plotFile}) {
      if (path.empty()) continue;
      for (const std::string& other : taken) requireDistinct(path, other);
      requireWritable(path);
      taken.push_back(path);
    }
  });
}

void writeOutputs(const Options& options, const Outcome& outcome, Fields fields,
                  const std::optional<MeshInput>& mesh, const Communicator& comm) {
  comm.together([&] {
    if (comm.rank() != 0) return;
    if (!options.jsonFile.empty()) {
      std::ostringstream json;
      writeJson(outcome, options, json);
      writeFile(options.jsonFile, [&](std::ostream& out) {
        out << (fields.quality ? withQuality(json.str(), *fields.quality) : json.str());
      });
    }
    if (!options.plotFile.empty()) {
      const std::string& label = options.xmlFile.empty() ? options.method : options.xmlFile;
      writeResidualPlot(options.plotFile, options.input,
                        {{label, outcome.columns.front().history}});
    }
    if (mesh && !options.hierarchyFile.empty()) {
      writeHierarchy(options.hierarchyFile, fields, mesh->mesh);
    }
    if (!options.solutionFile.empty()) {
      writeSolution(options.solutionFile, std::move(fields), mesh);
    }
  });
}

}  // namespace MueLuAMGe::Cli
