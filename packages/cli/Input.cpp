#include "cli/Input.hpp"

#include <fstream>
#include <sstream>

#include "MueLuAMGe/Error.hpp"
#include "io/ElementFile.hpp"
#include "io/Npy.hpp"

namespace MueLuAMGe::Cli {
namespace {

RowTable readLoads(const std::string& path, GlobalIndex unknowns) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError("cannot open " + path + "; check the name after --rhs");
  std::ostringstream bytes;
  bytes << file.rdbuf();
  DenseTable table = parseNpy(bytes.str(), path);
  if (static_cast<GlobalIndex>(table.rows) != unknowns) {
    throw InputError(path + " has " + std::to_string(table.rows) + " rows, but the problem has " +
                     std::to_string(unknowns) + " unknowns; give one row for each");
  }
  return toRowTable(std::move(table));
}

}  // namespace

Problem loadProblem(const Options& options, const Communicator& comm) {
  Problem problem;
  comm.together([&] {
    if (const auto name = galleryName(options.input)) {
      problem = Gallery::makeProblem(*name, options.variant, {comm.rank(), comm.size()});
    } else if (comm.rank() == 0) {
      problem = readElementFile(options.input);
    }
    if (!options.rhsFile.empty()) {
      problem.rhs = comm.rank() == 0 ? readLoads(options.rhsFile, problem.unknowns) : RowTable();
    }
  });
  return problem;
}

}  // namespace MueLuAMGe::Cli
