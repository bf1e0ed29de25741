#include "cli/Output.hpp"

#include <filesystem>

#include "MueLuAMGe/Error.hpp"
#include "io/MatrixMarket.hpp"
#include "io/Npy.hpp"
#include "io/OutputFile.hpp"

namespace MueLuAMGe::Cli {
namespace {

using TableWriter = void (*)(const std::string&, const DenseTable&);

TableWriter solutionWriter(const std::string& path) {
  const std::filesystem::path extension = std::filesystem::path(path).extension();
  if (extension == ".npy") return writeNpy;
  if (extension == ".mtx") return writeMatrixMarket;
  throw InputError("cannot tell a format from the name " + path + "; end it in .npy or .mtx");
}

void requireDistinct(const std::string& output, const std::string& other) {
  std::error_code ignored;
  if (output == other || std::filesystem::equivalent(output, other, ignored)) {
    throw InputError("writing " + output + " would replace another file of this run; rename it");
  }
}

void checkOutput(const std::string& path, const Options& options) {
  for (const std::string* input : {&options.input, &options.rhsFile, &options.xmlFile}) {
    requireDistinct(path, *input);
  }
  requireWritable(path);
}

}  // namespace

void checkOutputs(const Options& options, const Communicator& comm) {
  comm.together([&] {
    if (comm.rank() != 0) return;
    if (!options.jsonFile.empty()) checkOutput(options.jsonFile, options);
    if (options.solutionFile.empty()) return;
    solutionWriter(options.solutionFile);
    requireDistinct(options.solutionFile, options.jsonFile);
    checkOutput(options.solutionFile, options);
  });
}

void writeOutputs(const Options& options, const Outcome& outcome, const DenseTable& solution,
                  const Communicator& comm) {
  comm.together([&] {
    if (comm.rank() != 0) return;
    if (!options.jsonFile.empty()) {
      writeFile(options.jsonFile, [&](std::ostream& out) { writeJson(outcome, options, out); });
    }
    if (!options.solutionFile.empty()) {
      solutionWriter(options.solutionFile)(options.solutionFile, solution);
    }
  });
}

}  // namespace MueLuAMGe::Cli
