#include "cli/arguments/Options.hpp"

#include <CLI/CLI.hpp>
#include <map>

#include "MueLuAMGe/Error.hpp"
#include "MueLuAMGe/Methods.hpp"
#include "gallery/mesh/Groups.hpp"
#include "io/text/Scanner.hpp"
#include "io/text/Text.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe::Cli {
namespace {

std::pair<std::string, std::string> splitSetting(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) {
    throw InputError("--set takes \"option=value\", but \"" + text + "\" has no \"=\"");
  }
  return {CLI::detail::trim_copy(text.substr(0, equals)),
          CLI::detail::trim_copy(text.substr(equals + 1))};
}

CoarseUnknown parseCoarseUnknown(const std::string& text) {
  const std::size_t colon = text.find(':');
  const auto level = parseInteger(text.substr(0, colon));
  const auto index = parseInteger(text.substr(colon + 1));
  if (colon == std::string::npos || !level || !index || *level < 0 || *level > INT32_MAX) {
    throw InputError("--basis takes LEVEL:INDEX, such as 1:25, but got \"" + text + "\"");
  }
  return {static_cast<int>(*level), *index};
}

void addNamedValue(std::string_view item, const std::string& whole, NamedValues& values) {
  const auto fail = [&](const std::string& complaint) {
    throw InputError("in " + quote(whole) + ", " + complaint);
  };
  const std::size_t equals = item.find('=');
  std::string name = lowerCase(trimmed(item.substr(0, equals)));
  if (name == "e") name = "E";
  if (name.empty() || parseReal(name)) {
    fail("a name is missing; write name=value, with a decimal point and no comma in the value");
  }
  if (values.count(name) > 0) fail(name + " is given twice; drop one");
  std::optional<double>& value = values[name];
  if (equals == std::string_view::npos) return;
  const std::string_view number = trimmed(item.substr(equals + 1));
  value = parseReal(number);
  if (!value) fail(whyNoNumber(number));
}

CLI::Option* addRepeatable(CLI::App& command, const char* name, const std::string& help,
                           const std::function<void(std::string)>& take) {
  return command.add_option(name, help)->type_name("TEXT")->take_all()->each(take);
}

void addMeshOptions(CLI::App& command, MeshOptions& options) {
  CLI::App& mesh = *command.add_option_group("Meshes");
  mesh.add_option_function<std::string>(
          "--physics",
          [&options](const std::string& name) {
            options.physics = name == "diffusion" ? Physics::kDiffusion : Physics::kElasticity;
          },
          "What to solve on the mesh")
      ->check(CLI::IsMember({"diffusion", "elasticity"}));
  const auto addTexts = [&](const char* name, std::vector<std::string>& texts, const char* help) {
    addRepeatable(mesh, name, help, [&texts](const std::string& text) { texts.push_back(text); });
  };
  addTexts("--material", options.materials,
           "[GROUP:]k=1, kxx=1,kxy=0.5,... or E=1,nu=0.3; repeatable");
  addTexts("--fix", options.supports,
           "Holds GROUP at zero, or as in GROUP:x,y or GROUP:u=100; repeatable; by default "
           "the whole boundary");
  addTexts("--load", options.loads,
           "[GROUP:]q=1 or x=1,z=-2, per unit of the group's size; repeatable");
}

void addInputOptions(CLI::App& command, Options& options) {
  command
      .add_option("input", options.input,
                  "An element file (.npz), a matrix (Matrix Market, Rutherford-Boeing, SciPy, "
                  "Abaqus), a mesh (Gmsh, Exodus II, Abaqus), "
                  "- for the standard input, or gallery:NAME with NAME one of " +
                      CLI::detail::join(Gallery::problemNames(), ", "))
      ->required();
  command.add_option("--rhs", options.rhsFile,
                     "Right-hand sides (.npy, .mtx or CSV), one per column");
  command.add_option("--nullspace", options.nullspaceFile,
                     "Modes (.npy, .mtx or CSV), for methods that ask");
  command.add_option("--coordinates", options.coordinatesFile,
                     "Of the nodes (.npy, .mtx or CSV), for methods that ask");
  command.add_flag("--no-elements", options.withoutElements,
                   "Hands the method the assembled matrix alone");
  addMeshOptions(command, options.mesh);
  CLI::App* gallery = command.add_option_group("Gallery");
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

void addMethodOptions(CLI::App& solve, Options& options, const std::string& byDefault) {
  CLI::Option* method =
      solve.add_option("--method", options.method,
                       "A preset: " + CLI::detail::join(methodNames(), ", ") + "; " + byDefault);
  solve.add_option("--xml", options.xmlFile, "A MueLu parameter list, in place of a preset")
      ->excludes(method);
  addRepeatable(
      solve, "--set", "\"option=value\": changes an option of the method; repeatable",
      [&options](const std::string& text) { options.settings.push_back(splitSetting(text)); });
}

void addStoppingOptions(CLI::App& command, Options& options) {
  command.add_option("--tol", options.stop.tolerance, "Stops at |b - Ax| <= tol |b|")
      ->capture_default_str();
  command.add_option("--max-iterations", options.stop.maxIterations, "For each right-hand side")
      ->capture_default_str();
}

void addIterationOptions(CLI::App& command, Options& options) {
  std::map<std::string, KrylovMethod> methods;
  for (const KrylovMethod method : {KrylovMethod::cg, KrylovMethod::flexibleCg, KrylovMethod::gmres,
                                    KrylovMethod::minres, KrylovMethod::tfqmr, KrylovMethod::none})
    methods[nameOf(method)] = method;
  command
      .add_option_function<std::string>(
          "--krylov",
          [&options, methods](const std::string& name) { options.krylov = methods.at(name); },
          "The outer iteration, cg unless the method needs another; none runs the cycle alone")
      ->check(CLI::IsMember(methods));
  addStoppingOptions(command, options);
}

void addReportOptions(CLI::App& command, Options& options) {
  command.add_option("--json", options.jsonFile, "Writes the figures of the run");
  command.add_option("--plot", options.plotFile, "Writes the residual history (.svg)");
}

void addSolveCommand(CLI::App& app, Options& options) {
  CLI::App& solve = *app.add_subcommand("solve", "Solves a linear system");
  solve.footer("Exit status: 0 converged, 1 not converged, 2 bad input or usage.");
  addInputOptions(solve, options);
  addMethodOptions(solve, options, "the first is the default");
  addIterationOptions(solve, options);
  addReportOptions(solve, options);
  solve.add_option("--solution", options.solutionFile,
                   "Writes the solution (.npy, .mtx or, for a mesh, .vtu or .exo)");
  solve.add_flag("--quality", options.quality,
                 "Reports the quality of the aggregates and the two-grid bound, also in a .vtu");
  solve.add_flag("--profile", options.profile,
                 "Reports the time of each phase, and how much of it ran on one thread");
  solve.add_flag("--print-xml", options.printsXml,
                 "Prints the list that MueLu has run, and all else to the standard error");
  CLI::Option* hierarchy = solve.add_option(
      "--hierarchy", options.hierarchyFile,
      "Writes each level's agglomerates and numbers of modes on the mesh (.vtu or .exo)");
  addRepeatable(solve, "--basis", "LEVEL:INDEX: adds that coarse basis function; repeatable",
                [&options](const std::string& text) {
                  options.basisFunctions.push_back(parseCoarseUnknown(text));
                })
      ->needs(hierarchy);
}

void addCompareCommand(CLI::App& app, Options& options) {
  CLI::App& compare = *app.add_subcommand("compare", "Runs the methods that apply, and ranks them");
  compare.footer("Exit status: 0 if one converged, 1 if none did, 2 bad input or usage.");
  compare.callback([&options] { options.command = Command::kCompare; });
  addInputOptions(compare, options);
  const std::vector<std::string> methods = methodNames();
  // A factorization of a large problem might fill the memory, so it must be asked for.
  std::remove_copy(methods.begin(), methods.end(), std::back_inserter(options.comparedMethods),
                   "direct");
  compare.add_option("--method", options.comparedMethods, "Runs only this preset; repeatable")
      ->allow_extra_args(false)
      ->check(CLI::IsMember(methods));
  addIterationOptions(compare, options);
  addReportOptions(compare, options);
}

void addUpscaleCommand(CLI::App& app, Options& options) {
  CLI::App& upscale =
      *app.add_subcommand("upscale", "Solves on a coarse level, and interpolates back");
  upscale.footer("Exit status: 0 solved, 1 not converged, 2 bad input or usage.");
  upscale.callback([&options] { options.command = Command::kUpscale; });
  addInputOptions(upscale, options);
  addMethodOptions(upscale, options, "by default spectral, with more modes than a solver needs");
  addStoppingOptions(upscale, options);
  UpscalingOptions& upscaling = options.upscaling;
  upscale.add_option("--level", upscaling.level, "The coarse level, from 1")
      ->capture_default_str()
      ->check(CLI::Range(1, 99));
  upscale.add_flag("--errors", upscaling.errors,
                   "Solves the fine system too, and reports the L2 and energy errors");
  upscale.add_option("--mass", upscaling.massFile,
                     "The mass matrix, for L2 norms and moments; a mesh brings its own");
  upscale.add_option("--export", upscaling.exportFolder,
                     "Writes matrix.mtx, interpolation.mtx and rhs.mtx into this folder");
  upscale.add_option("--solution", options.solutionFile,
                     "Writes the interpolated solution (.npy, .mtx or, for a mesh, .vtu or .exo)");
  upscale.add_option("--json", options.jsonFile, "Writes the figures of the run");
}

void addInfoCommand(CLI::App& app, Options& options) {
  CLI::App& info = *app.add_subcommand("info", "Lists a file's sizes and a mesh's groups");
  info.callback([&options] { options.command = Command::kInfo; });
  info.add_option("file", options.input, "An element file, a matrix or a mesh")->required();
}

void checkLimits(const SolveLimits& stop) {
  if (!(stop.tolerance > 0 && stop.tolerance < 1)) {
    throw InputError("--tol must lie between 0 and 1, such as 1e-8");
  }
  if (stop.maxIterations < 0) throw InputError("--max-iterations must not be negative");
}

}  // namespace

std::optional<std::string> galleryName(const std::string& input) {
  const std::string prefix = "gallery:";
  if (input.rfind(prefix, 0) != 0) return std::nullopt;
  return input.substr(prefix.size());
}

GroupValues parseGroupValues(const std::string& text, const Mesh& mesh) {
  if (trimmed(text).empty())
    throw InputError("--fix, --load and --material need a group or values");
  const std::size_t colon = text.rfind(':');
  if (hasGroupNamed(mesh, text) || text.find_first_of(":=") == std::string::npos) return {text, {}};
  GroupValues result{colon == std::string::npos ? "" : text.substr(0, colon), {}};
  for (std::size_t first = colon == std::string::npos ? 0 : colon + 1; first <= text.size();) {
    const std::size_t end = std::min(text.find(',', first), text.size());
    addNamedValue(std::string_view(text).substr(first, end - first), text, result.values);
    first = end + 1;
  }
  return result;
}

std::optional<Options> parseCommandLine(int argc, const char* const* argv, std::ostream& out) {
  Options options;
  CLI::App app("Spectral element-based algebraic multigrid for Trilinos MueLu", "amge");
  app.set_version_flag("--version", "amge " AMGE_VERSION);
  app.require_subcommand(1);
  addSolveCommand(app, options);
  addCompareCommand(app, options);
  addUpscaleCommand(app, options);
  addInfoCommand(app, options);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request, out, out);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    const std::vector<CLI::App*> given = app.get_subcommands();
    const std::string command = given.empty() ? "" : given.front()->get_name() + " ";
    throw InputError(std::string(error.what()) + "; see amge " + command + "--help");
  }
  checkLimits(options.stop);
  if (options.method.empty() && options.xmlFile.empty() && options.command != Command::kUpscale)
    options.method = methodNames().front();
  return options;
}

}  // namespace MueLuAMGe::Cli
