#include "cli/input/Input.hpp"

#include <algorithm>

#include "MueLuAMGe/Error.hpp"
#include "cli/process/Progress.hpp"
#include "cli/report/Output.hpp"
#include "gallery/mesh/MeshMistakes.hpp"
#include "io/InputFile.hpp"
#include "io/RealForm.hpp"

namespace MueLuAMGe::Cli {
namespace {

struct Input {
  Problem problem;  ///< this rank's share
  std::optional<MeshInput> mesh;
  Notes notes;
};

Input assembleOnMesh(Mesh mesh, Notes notes, const Options& options) {
  noteMeshMistakes(mesh, notes);
  const MeshOptions& given = options.mesh;
  if (!given.physics) {
    throw InputError(options.input + " is a mesh; add --physics diffusion or --physics elasticity");
  }
  const auto parseAll = [&](const std::vector<std::string>& texts) {
    std::vector<GroupValues> all;
    all.reserve(texts.size());
    for (const std::string& text : texts) all.push_back(parseGroupValues(text, mesh));
    return all;
  };
  MeshModel model{*given.physics, parseAll(given.materials), parseAll(given.supports),
                  parseAll(given.loads)};
  model.wantsDefaultLoad = options.rhsFile.empty();
  try {
    MeshProblem made = makeMeshProblem(mesh, model);
    const std::vector<double>& loads = made.problem.rhs.values;
    const bool isLoaded = std::any_of(loads.begin(), loads.end(), [](double b) { return b != 0; });
    if (isLoaded && !options.rhsFile.empty()) {
      throw InputError(
          "--rhs would replace --load and the supports' values; give one or the other");
    }
    notes.insert(notes.end(), made.notes.begin(), made.notes.end());
    MeshInput kept{std::move(mesh), std::move(made.prescribed)};
    return {std::move(made.problem), std::move(kept), std::move(notes)};
  } catch (const InputError& error) {
    std::string message = options.input + ": " + error.what();
    for (const std::string& note : notes) message += "\n  note: " + note;  // one may be the cause
    throw InputError(message);
  }
}

void refuseMeshOptions(const Options& options) {
  const MeshOptions& given = options.mesh;
  const std::string cause = options.input + " is no mesh, so ";
  if (given.physics || given.materials.size() + given.supports.size() + given.loads.size() > 0) {
    throw InputError(cause + "--physics, --material, --fix and --load do not apply; drop them");
  }
  if (isMeshFile(options.solutionFile) || !options.hierarchyFile.empty()) {
    throw InputError(
        cause + "there are no cells for a .vtu or Exodus file; write --solution as .npy or .mtx");
  }
}

Input readInput(const Options& options) {
  InputFile file = readInputFile(options.input);
  if (Mesh* mesh = std::get_if<Mesh>(&file.content))
    return assembleOnMesh(std::move(*mesh), std::move(file.notes), options);
  refuseMeshOptions(options);
  return {std::get<Problem>(std::move(file.content)), std::nullopt, std::move(file.notes)};
}

/// As the user counts them.
GlobalIndex givenUnknowns(const Problem& problem) {
  return problem.unknowns / (problem.isComplex ? 2 : 1);
}

/// Given `perNode`, a row for each node with a column for each of its unknowns is one column.
DenseTable readUnknownTable(const std::string& path, GlobalIndex unknowns, Notes& notes,
                            std::size_t perNode = 0) {
  DenseTable table = readTableFile(path, unknowns, notes);
  if (perNode > 1 && table.columns == perNode &&
      static_cast<GlobalIndex>(table.values.size()) == unknowns) {
    table.rows = table.values.size();
    table.columns = 1;
  }
  if (static_cast<GlobalIndex>(table.rows) != unknowns) {
    throw InputError(path + " has " + std::to_string(table.rows) + " rows, but the problem has " +
                     std::to_string(unknowns) + " unknowns; give one row for each");
  }
  return table;
}

DenseTable requireReal(DenseTable table, const std::string& path) {
  if (!table.imaginary.empty())
    throw InputError(path + " holds complex numbers; give real ones here");
  return table;
}

void readCoordinates(const std::string& path, Problem& problem, Notes& notes) {
  Problem given;
  given.unknowns = givenUnknowns(problem);
  DenseTable nodes = requireReal(readTableFile(path, given.unknowns, notes), path);
  const std::string size = std::to_string(nodes.rows) + " x " + std::to_string(nodes.columns);
  if (nodes.columns > 3 || !attachCoordinates(std::move(nodes), given)) {
    throw InputError(path + " is " + size + ", which does not fit " +
                     std::to_string(given.unknowns) +
                     " unknowns; give a row of 1 to 3 coordinates for each node or each unknown");
  }
  if (problem.isComplex) given = toRealForm(given);
  problem.coordinates = std::move(given.coordinates);
  problem.unknownsPerNode = given.unknownsPerNode;
}

void readNullspace(const std::string& path, Problem& problem, Notes& notes) {
  problem.nullspace =
      toRowTable(requireReal(readUnknownTable(path, givenUnknowns(problem), notes), path));
  if (problem.isComplex) problem.nullspace = nullspaceInRealForm(problem.nullspace);
}

// Tables from files replace the problem's own, on all ranks, and lie on rank 0.

void replaceGeometry(const Options& options, bool isRoot, Input& input) {
  Problem& problem = input.problem;
  if (!options.nullspaceFile.empty()) {
    problem.nullspace = {};
    if (isRoot) readNullspace(options.nullspaceFile, problem, input.notes);
  }
  if (options.coordinatesFile.empty()) return;
  problem.coordinates = {};
  problem.unknownsPerNode = 0;
  if (isRoot) readCoordinates(options.coordinatesFile, problem, input.notes);
}

/// A complex load makes the problem complex.
void replaceLoads(const std::string& path, const Communicator& comm, Input& input) {
  Problem& problem = input.problem;
  DenseTable loads;
  comm.together([&] {
    if (comm.rank() != 0) return;
    loads = readUnknownTable(path, givenUnknowns(problem), input.notes,
                             problem.unknownsPerNode / (problem.isComplex ? 2 : 1));
    if (input.mesh) loads = requireReal(std::move(loads), path);
  });
  if (comm.any(!loads.imaginary.empty()) && !problem.isComplex) problem = toRealForm(problem);
  problem.rhs = problem.isComplex ? loadsInRealForm(loads) : toRowTable(std::move(loads));
}

/// Such values are often reactions or shares of a load, but may be meant as prescribed ones.
/// The right-hand side must list all unknowns in order, as that of a file does.
void noteLoadsAtFixed(const Problem& problem, Notes& notes) {
  const RowTable& rhs = problem.rhs;
  const auto loaded = std::count_if(problem.fixed.begin(), problem.fixed.end(), [&](auto id) {
    const auto first = rhs.values.begin() + id * rhs.columns;
    return std::any_of(first, first + rhs.columns, [](double b) { return b != 0; });
  });
  if (loaded == 0) return;
  notes.push_back("the right-hand side is not zero at " + std::to_string(loaded) +
                  " fixed unknowns, which are held at zero all the same; to prescribe values u "
                  "there, subtract A u from it, and add u to the solution");
}

}  // namespace

PreparedInput prepareInput(const Options& options, const Communicator& comm, std::ostream& out) {
  const Progress progress("reading and assembling", comm, out);
  Input input;
  comm.together([&] {
    if (const auto name = galleryName(options.input)) {
      refuseMeshOptions(options);
      input.problem = Gallery::makeProblem(*name, options.variant, {comm.rank(), comm.size()});
    } else if (comm.rank() == 0) {
      input = readInput(options);
    }
    replaceGeometry(options, comm.rank() == 0, input);
  });
  if (!options.rhsFile.empty()) replaceLoads(options.rhsFile, comm, input);
  const bool isLoadGiven = !input.mesh || !options.rhsFile.empty();
  if (isLoadGiven && !galleryName(options.input)) noteLoadsAtFixed(input.problem, input.notes);

  LinearSystem system = assemble(std::move(input.problem), comm.raw());
  if (options.withoutElements) system.elements = {};
  const auto elements = std::llround(comm.sum(static_cast<double>(system.elements.size())));
  const double seconds = progress.seconds();
  out << "Input:    " << brief(seconds) << " s, " << options.input << ", "
      << system.matrix->getGlobalNumRows()
      << (system.isComplex ? " unknowns in real form, " : " unknowns, ") << elements
      << " elements, " << comm.size() << (comm.size() == 1 ? " rank\n" : " ranks\n");
  for (const std::string& note : input.notes) out << "Note:     " << note << '\n';
  out << std::flush;
  return {std::move(system), std::move(input.mesh), std::move(input.notes)};
}

}  // namespace MueLuAMGe::Cli
