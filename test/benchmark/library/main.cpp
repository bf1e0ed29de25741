// Measurements that need the library's insides. Each prints a row of a Markdown table per problem.

#include <Tpetra_Core.hpp>
#include <cstdio>
#include <filesystem>

#include "../kernels/Timing.hpp"
#include "MueLuAMGe/Solve.hpp"
#include "Traffic.hpp"
#include "gallery/Gallery.hpp"
#include "hierarchy/HierarchyOperator.hpp"
#include "io/ElementFile.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe {
namespace {

constexpr const char* kUsage =
    "usage: amge_library_benchmark cycle|loads|read|reuse|traffic SCALE PROBLEM...\n"
    "  PROBLEM  a name in the gallery, or an element file (.npz)\n"
    "  cycle    MB of matrices in a cycle, ms, GB/s, and that over the STREAM triad's\n"
    "  loads    seconds to solve for one load, then for each of 8 together, and their ratio\n"
    "  read     seconds to read and assemble, then of the set-up, and their ratio\n"
    "  reuse    seconds of a fresh set-up, then the share of that when keeping agglomerates, "
    "bases, P\n"
    "  traffic  ranks; the busiest rank's messages, kB and collectives in set-up, then in a "
    "cycle\n";

Teuchos::ParameterList multigrid() {
  Teuchos::ParameterList list;
  setOption(list, "coarse: automatic", "false");
  return list;
}

std::vector<double> measureCycle(const LinearSystem& system) {
  const auto preconditioner = createPreconditioner(system.matrix, system.elements, multigrid());
  const auto& levels = dynamic_cast<const HierarchyOperator&>(*preconditioner).blockLevels();
  if (levels.empty()) throw InputError("the problem has one level only; raise the scale");
  MultiVector x(system.rhs->getMap(), 1);
  const double seconds = medianSeconds(9, [&] { preconditioner->apply(*system.rhs, x); });
  double bytes = 0;
  for (const auto& level : levels) bytes += static_cast<double>(level->bytes());
  return {bytes / 1e6, 1e3 * seconds, bytes / seconds / 1e9,
          bytes / seconds / triadBytesPerSecond()};
}

std::vector<double> measureLoads(const LinearSystem& system) {
  const auto preconditioner = createPreconditioner(system.matrix, system.elements, multigrid());
  const auto secondsForEachOf = [&](int count) {
    MultiVector b(system.rhs->getMap(), count);
    MultiVector x(b.getMap(), count);
    b.randomize();
    return medianSeconds(3, [&] { solve(*system.matrix, *preconditioner, b, x); }) / count;
  };
  const double alone = secondsForEachOf(1);
  const double together = secondsForEachOf(8);
  return {alone, together, together / alone};
}

std::vector<double> measureReuse(const LinearSystem& system) {
  std::vector<double> figures;
  for (const char* kept : {"none", "agglomerates", "bases", "P"}) {
    Teuchos::ParameterList list = multigrid();
    setOption(list, "reuse: type", kept);
    const auto preconditioner = createPreconditioner(system.matrix, system.elements, list);
    const double seconds = medianSeconds(
        3, [&] { reusePreconditioner(system.matrix, system.elements, *preconditioner); });
    figures.push_back(figures.empty() ? seconds : seconds / figures.front());
  }
  return figures;
}

std::vector<double> measureTraffic(const LinearSystem& system) {
  MultiVector x(system.rhs->getMap(), 1);
  takeTraffic();
  const auto preconditioner = createPreconditioner(system.matrix, system.elements, multigrid());
  const Traffic setup = takeTraffic();
  preconditioner->apply(*system.rhs, x);
  const Traffic cycle = takeTraffic();
  const Communicator world(MPI_COMM_WORLD);
  std::vector<double> figures{static_cast<double>(world.size())};
  for (const Traffic& phase : {setup, cycle}) {
    figures.insert(figures.end(), {world.max(phase.messages), world.max(phase.bytes) / 1e3,
                                   world.max(phase.collectives)});
  }
  return figures;
}

using Source = std::function<LinearSystem()>;

std::vector<double> measureReading(const Source& source) {
  const double reading = medianSeconds(3, source);
  const LinearSystem system = source();
  const double setup =
      medianSeconds(3, [&] { createPreconditioner(system.matrix, system.elements, multigrid()); });
  return {reading, setup, reading / setup};
}

LinearSystem systemOf(const std::string& name, double scale, const Communicator& world) {
  if (std::filesystem::path(name).extension() == ".npz")
    return assemble(world.rank() == 0 ? readElementFile(name) : Problem{}, MPI_COMM_WORLD);
  return assemble(Gallery::makeProblem(name, {scale}, {world.rank(), world.size()}),
                  MPI_COMM_WORLD);
}

int runBenchmark(const std::vector<std::string>& words) {
  const std::map<std::string, std::vector<double> (*)(const LinearSystem&)> measures{
      {"cycle", measureCycle},
      {"loads", measureLoads},
      {"reuse", measureReuse},
      {"traffic", measureTraffic}};
  const Communicator world(MPI_COMM_WORLD);
  try {
    if (words.size() < 3 || (measures.count(words[0]) == 0 && words[0] != "read"))
      throw InputError(kUsage);
    for (std::size_t k = 2; k < words.size(); ++k) {
      const Source source = [&] { return systemOf(words[k], std::stod(words[1]), world); };
      const std::vector<double> figures =
          words[0] == "read" ? measureReading(source) : measures.at(words[0])(source());
      if (world.rank() != 0) continue;
      std::printf("| %s |", words[k].c_str());
      for (const double figure : figures) std::printf(figure < 100 ? " %.3g |" : " %.0f |", figure);
      std::printf("\n");
    }
  } catch (const std::exception& error) {
    if (world.rank() == 0) std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
  return 0;
}

}  // namespace
}  // namespace MueLuAMGe

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  return MueLuAMGe::runBenchmark({argv + 1, argv + argc});
}
