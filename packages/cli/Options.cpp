#include "cli/Options.hpp"

#include <CLI/CLI.hpp>
#include <limits>
#include <map>

#include "MueLuAMGe/Error.hpp"

namespace MueLuAMGe::Cli {
namespace {

const std::map<std::string, Krylov>& krylovByName() {
  static const std::map<std::string, Krylov> kNames{{"cg", Krylov::kCg},
                                                    {"gmres", Krylov::kGmres},
                                                    {"minres", Krylov::kMinres},
                                                    {"tfqmr", Krylov::kTfqmr},
                                                    {"none", Krylov::kNone}};
  return kNames;
}

std::pair<std::string, std::string> splitSetting(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) {
    throw InputError("--set takes \"option=value\", but \"" + text + "\" has no \"=\"");
  }
  return {CLI::detail::trim_copy(text.substr(0, equals)),
          CLI::detail::trim_copy(text.substr(equals + 1))};
}

void addInputOptions(CLI::App& solve, Options& options) {
  solve
      .add_option("input", options.input,
                  "An element file (.npz), or gallery:NAME with NAME one of " +
                      CLI::detail::join(Gallery::problemNames(), ", "))
      ->required();
  solve.add_option("--rhs", options.rhsFile, "Right-hand sides (.npy), one per column");
  CLI::App* gallery = solve.add_option_group("Gallery");
  gallery->add_option("--scale", options.variant.scale, "Multiplies the number of unknowns")
      ->capture_default_str();
  gallery->add_option("--seed", options.variant.seed, "Of the load, the materials and the mesh")
      ->capture_default_str();
  gallery->add_option("--distort", options.variant.distortion,
                      "Moves interior nodes at random by up to this share of a cell (0 to 0.25)");
  gallery->callback([gallery, &options] {
    if (gallery->count_all() > 0 && !galleryName(options.input)) {
      throw InputError("--scale, --seed and --distort apply only to gallery:NAME");
    }
  });
}

void addSolverOptions(CLI::App& solve, Options& options, const std::vector<std::string>& methods) {
  CLI::Option* method = solve.add_option(
      "--method", options.method,
      "A preset: " + CLI::detail::join(methods, ", ") + "; the first is the default");
  solve.add_option("--xml", options.xmlFile, "A MueLu parameter list, in place of a preset")
      ->excludes(method);
  solve.add_option("--set", "\"option=value\": changes an option of the method; repeatable")
      ->type_name("TEXT")
      ->take_all()
      ->each(
          [&options](const std::string& text) { options.settings.push_back(splitSetting(text)); });
  solve
      .add_option_function<std::string>(
          "--krylov",
          [&options](const std::string& name) { options.krylov = krylovByName().at(name); },
          "The outer iteration, cg by default; none runs the cycle alone")
      ->check(CLI::IsMember(krylovByName()));
  solve.add_option("--tol", options.stop.tolerance, "Stops at |b - Ax| <= tol |b|")
      ->capture_default_str();
  solve.add_option("--max-iterations", options.stop.maxIterations, "For each right-hand side")
      ->capture_default_str();
}

void checkStoppingRule(const StoppingRule& stop) {
  if (!(stop.tolerance > 0 && stop.tolerance < 1)) {
    throw InputError("--tol must lie between 0 and 1, such as 1e-8");
  }
  if (stop.maxIterations < 0) throw InputError("--max-iterations must not be negative");
}

}  // namespace

std::string krylovName(Krylov krylov) {
  for (const auto& [name, value] : krylovByName()) {
    if (value == krylov) return name;
  }
  return {};
}

std::optional<std::string> galleryName(const std::string& input) {
  const std::string prefix = "gallery:";
  if (input.rfind(prefix, 0) != 0) return std::nullopt;
  return input.substr(prefix.size());
}

std::optional<Options> parseCommandLine(int argc, const char* const* argv,
                                        const std::vector<std::string>& methods,
                                        std::ostream& out) {
  Options options;
  CLI::App app("Spectral element-based algebraic multigrid for Trilinos MueLu", "amge");
  app.set_version_flag("--version", "amge " AMGE_VERSION);
  app.require_subcommand(1);
  CLI::App& solve = *app.add_subcommand("solve", "Solves a linear system");
  solve.footer("Exit status: 0 converged, 1 not converged, 2 bad input or usage.");
  addInputOptions(solve, options);
  addSolverOptions(solve, options, methods);
  solve.add_option("--solution", options.solutionFile, "Writes the solution (.npy or .mtx)");
  solve.add_option("--json", options.jsonFile, "Writes the figures of the run");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request, out, out);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "; see amge solve --help");
  }
  checkStoppingRule(options.stop);
  if (options.method.empty() && options.xmlFile.empty()) options.method = methods.front();
  return options;
}

}  // namespace MueLuAMGe::Cli
