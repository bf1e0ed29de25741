#include "MueLuAMGe/Inspection.hpp"
#include "cli/commands/Commands.hpp"
#include "cli/commands/Setup.hpp"
#include "cli/input/ParameterFile.hpp"
#include "cli/report/Output.hpp"

namespace MueLuAMGe::Cli {
namespace {

const Preconditioner& hierarchyOf(const Operator& cycle) {
  if (const auto* multigrid = dynamic_cast<const Preconditioner*>(&cycle)) return *multigrid;
  throw InputError(
      "a saddle point has levels for each block, which cannot be shown; leave --hierarchy and "
      "--print-xml out, or set \"system: equations\" to source");
}

template <class Work>
std::invoke_result_t<Work> profiled(const Options& options, const char* rest,
                                    std::vector<Phase>& phases, const Work& work) {
  if (!options.profile) return work();
  Profile profile(rest);
  auto result = work();
  phases = profile.phases();
  return result;
}

Fields inspect(const Operator& cycle, int levels, const Options& options,
               const Communicator& comm) {
  Fields fields;
  if (options.hierarchyFile.empty()) return fields;
  for (int level = 0; level + 1 < levels; ++level) {
    const Teuchos::RCP<MultiVector> both = agglomerateField(hierarchyOf(cycle), level);
    const std::string number = std::to_string(level);
    fields.labels.push_back({"agglomerate " + number, gatherTable(*both->getVector(0), comm)});
    fields.labels.push_back({"modes " + number, gatherTable(*both->getVector(1), comm)});
  }
  for (const CoarseUnknown& unknown : options.basisFunctions) {
    fields.basisFunctions.push_back(
        {"basis " + std::to_string(unknown.level) + ":" + std::to_string(unknown.index),
         gatherTable(*basisFunction(hierarchyOf(cycle), unknown.level, unknown.index), comm)});
  }
  return fields;
}

}  // namespace

void solve(const Options& options, const Communicator& comm, std::ostream& out, std::ostream& xml) {
  checkOutputs(options, comm);
  const Teuchos::ParameterList parameters = chooseParameters(options, comm);
  const PreparedInput input = prepareInput(options, comm, out);
  const LinearSystem& system = input.system;

  Outcome outcome;
  outcome.notes = input.notes;
  const MemoryWatch memory;
  const Multigrid multigrid = profiled(options, "rest of the set-up", outcome.setupPhases, [&] {
    return setUp(system, parameters, comm, out, outcome);
  });
  printSetup(outcome, out);
  if (options.printsXml) printParameters(parametersOf(hierarchyOf(multigrid.cycle())), xml);
  Fields fields =
      inspect(multigrid.cycle(), static_cast<int>(outcome.report.levels.size()), options, comm);
  const MultiVector solution = profiled(options, "Krylov method", outcome.solvePhases, [&] {
    return iterate(system, multigrid, options, comm, out, outcome);
  });
  outcome.memory = memory.use(comm);
  printSolve(outcome, options, out);
  if (options.quality)
    fields.quality = reportQuality(multigrid.cycle(), system.elements, input.mesh, comm, out);

  Json json = toJson(outcome, options);
  if (fields.quality) json["quality"] = toJson(*fields.quality);
  writeReports(options, json, {{options.methodLabel(), outcome.result.columns[0].history}}, comm);
  writeFields(options, input, solution, fields, comm);
  if (!outcome.result.converged) throw NotConverged(outcome.result.failure);
}

}  // namespace MueLuAMGe::Cli
