#include "cli/commands/Upscale.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "MueLuAMGe/Methods.hpp"
#include "cli/commands/Setup.hpp"
#include "cli/process/Progress.hpp"
#include "cli/report/CoarseModelFiles.hpp"
#include "cli/report/Output.hpp"
#include "io/OutputFile.hpp"

namespace MueLuAMGe::Cli {
namespace {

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

void writeUpscalingJson(const Upscaled& run, const Options& options, std::ostream& out) {
  using Object = nlohmann::ordered_json;
  const Report& report = run.outcome.report;
  const LevelReport& model = report.levels[options.upscaling.level];
  Object json{{"input", options.input},
              {"method", options.xmlFile.empty() ? options.method : options.xmlFile},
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
  out << json.dump(2, ' ', false, Object::error_handler_t::replace) << '\n';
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

void upscaleOrThrow(Options options, const Communicator& comm, std::ostream& out) {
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
  Fields fields;
  if (!options.solutionFile.empty()) fields.solution = gatherSolution(system, *solution, comm);
  const std::string jsonFile = std::exchange(options.jsonFile, "");
  writeOutputs(options, run.outcome, std::move(fields), input.mesh, comm);

  if (double seconds = 0; options.upscaling.errors) {
    run.errors = timed("solving the fine system", seconds, comm, out,
                       [&] { return model.errors(*system.rhs, *solution, options.stop); });
  }
  printErrors(run, out);
  comm.together([&] {
    if (comm.rank() != 0 || jsonFile.empty()) return;
    writeFile(jsonFile, [&](std::ostream& file) { writeUpscalingJson(run, options, file); });
  });
}

}  // namespace

std::string upscale(const Options& options, const Communicator& comm, std::ostream& out) {
  try {
    upscaleOrThrow(options, comm, out);
  } catch (const NotConverged& failure) {
    return failure.what();
  }
  return {};
}

}  // namespace MueLuAMGe::Cli
