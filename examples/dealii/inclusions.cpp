// Solves Block.hpp on ever finer adaptive meshes by deal.II's CG, with MueLuAMGe and with deal.II's
// own AMG, which is ML. It fails unless our iterations stay flat and the two solutions agree.
//
// Usage: inclusions [MESHES [DEGREE]]

#include <deal.II/base/timer.h>
#include <deal.II/fe/mapping_q1.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/trilinos_precondition.h>

#include <MueLuAMGe/Epetra.hpp>
#include <cstdio>
#include <map>
#include <memory>

#include "Block.hpp"

namespace {

/// deal.II's own Trilinos preconditioners wrap an Epetra_Operator in the same way.
struct PreconditionAmge : dealii::TrilinosWrappers::PreconditionBase {
  explicit PreconditionAmge(const Block& block) {
    auto parameters = MueLuAMGe::methodParameters("spectral");
    // Without this, the small meshes would be factored, and take one iteration.
    MueLuAMGe::setOption(parameters, "coarse: automatic", "false");
    preconditioner = Teuchos::rcp(new MueLuAMGe::EpetraPreconditioner(
        block.matrix.trilinos_matrix(), block.elements, parameters));
  }
};

/// ML with deal.II's settings, and with the rigid body modes in place of its constant ones.
struct PreconditionMl : dealii::TrilinosWrappers::PreconditionAMG {
  explicit PreconditionMl(const Block& block) {
    std::map<dealii::types::global_dof_index, dealii::Point<3>> points;
    dealii::DoFTools::map_dofs_to_support_points(dealii::MappingQ1<3>(), block.dofs, points);
    const std::size_t rows = block.owned.n_elements();
    modes.resize(6 * rows);
    for (std::size_t row = 0; row < rows; ++row) {
      const dealii::Point<3>& point = points.at(block.owned.nth_index_in_set(row));
      const std::size_t axis = row % 3;  // after DoFRenumbering::support_point_wise
      const std::size_t next = (axis + 1) % 3;
      const std::size_t last = (axis + 2) % 3;
      modes[axis * rows + row] = 1;
      modes[(3 + next) * rows + row] = point[last];
      modes[(3 + last) * rows + row] = -point[next];
    }
    Teuchos::ParameterList list;
    std::unique_ptr<Epetra_MultiVector> constants;
    AdditionalData(true, block.fe.degree > 1).set_parameters(list, constants, block.matrix);
    list.set("PDE equations", 3).set("null space: type", "pre-computed");
    list.set("null space: dimension", 6).set("null space: vectors", modes.data());
    initialize(block.matrix, list);
  }

  std::vector<double> modes;
};

struct Run {
  Block::Vector solution;
  unsigned iterations = 0;
  double seconds = 0;  ///< of set-up and solve
};

template <class Preconditioner>
Run solveWith(const Block& block) {
  const dealii::Timer timer(MPI_COMM_WORLD);
  const Preconditioner preconditioner(block);
  dealii::SolverControl control(5000, 1e-8 * block.load.l2_norm());
  Block::Vector solution(block.owned, MPI_COMM_WORLD);
  dealii::SolverCG<Block::Vector>(control).solve(block.matrix, solution, block.load,
                                                 preconditioner);
  return {solution, control.last_step(), timer.wall_time()};
}

}  // namespace

int main(int argc, char** argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const int meshes = argc > 1 ? dealii::Utilities::string_to_int(argv[1]) : 4;
  Block block(argc > 2 ? dealii::Utilities::string_to_int(argv[2]) : 1);
  const bool prints = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
  if (prints) std::printf("unknowns  constrained  MueLuAMGe: iterations, s  ML: iterations, s\n");
  unsigned first = 0;
  bool passed = true;
  for (int mesh = 0; mesh < meshes; ++mesh) {
    block.assemble();
    const Run ours = solveWith<PreconditionAmge>(block);
    Run theirs = solveWith<PreconditionMl>(block);
    const std::size_t constrained =
        dealii::Utilities::MPI::sum(block.elements.constraints().size(), MPI_COMM_WORLD);
    if (prints) {
      std::printf("%8llu  %11zu  %17u %6.2f  %10u %6.2f\n", 1ULL * block.dofs.n_dofs(), constrained,
                  ours.iterations, ours.seconds, theirs.iterations, theirs.seconds);
      std::fflush(stdout);
    }
    if (mesh == 0) first = ours.iterations;
    theirs.solution -= ours.solution;
    passed &= theirs.solution.l2_norm() < 1e-6 * ours.solution.l2_norm();
    passed &= 2 * ours.iterations <= 3 * first;
    if (mesh + 1 < meshes) block.refine(ours.solution);
  }
  if (prints && !passed)
    std::printf("The iterations have grown by half, or the solutions differ.\n");
  return passed ? 0 : 1;
}
