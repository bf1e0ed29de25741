#pragma once

// The application: an elastic cube with 27 stiff balls, clamped below and pulled sideways, as
// deal.II's steps 8 and 40 would write it. The lines marked "new" are all that MueLuAMGe needs.

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/error_estimator.h>

#include <MueLuAMGe/Elements.hpp>
#include <cmath>
#include <vector>

class Block {
 public:
  using Vector = dealii::TrilinosWrappers::MPI::Vector;

  explicit Block(unsigned degree) : fe(dealii::FE_Q<3>(degree), 3) {
    dealii::GridGenerator::subdivided_hyper_cube(mesh, 12 / degree, 0, 1, true);
  }

  void assemble() {
    numberUnknowns();
    elements = MueLuAMGe::Elements();                                                  // new
    for (const auto& line : constraints.get_lines()) {                                 // new
      if (owned.is_element(line.index)) elements.constrain(line.index, line.entries);  // new
    }

    dealii::FEValues<3> values(
        fe, dealii::QGauss<3>(fe.degree + 1),
        dealii::update_values | dealii::update_gradients | dealii::update_JxW_values);
    dealii::FullMatrix<double> stiffness(fe.n_dofs_per_cell());
    dealii::Vector<double> force(fe.n_dofs_per_cell());
    std::vector<dealii::types::global_dof_index> ids(fe.n_dofs_per_cell());
    for (const auto& cell : dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned()) continue;
      values.reinit(cell);
      integrate(values, shearModulusAt(cell->center()), stiffness, force);
      cell->get_dof_indices(ids);
      constraints.distribute_local_to_global(stiffness, force, ids, matrix, load);
      elements.add(ids, stiffness);  // new
    }
    matrix.compress(dealii::VectorOperation::add);
    load.compress(dealii::VectorOperation::add);
  }

  /// Splits the cells with the largest jumps of the gradient, which about doubles their number.
  void refine(Vector solution) {
    constraints.distribute(solution);
    Vector withGhosts(owned, relevant, MPI_COMM_WORLD);
    withGhosts = solution;
    dealii::Vector<float> errors(mesh.n_active_cells());
    dealii::KellyErrorEstimator<3>::estimate(dofs, dealii::QGauss<2>(fe.degree + 1), {}, withGhosts,
                                             errors);
    dealii::parallel::distributed::GridRefinement::refine_and_coarsen_fixed_number(mesh, errors,
                                                                                   0.14, 0);
    mesh.execute_coarsening_and_refinement();
  }

  dealii::parallel::distributed::Triangulation<3> mesh{MPI_COMM_WORLD};
  dealii::FESystem<3> fe;
  dealii::DoFHandler<3> dofs{mesh};
  dealii::IndexSet owned;
  dealii::IndexSet relevant;
  dealii::AffineConstraints<double> constraints;
  dealii::TrilinosWrappers::SparseMatrix matrix;
  Vector load;
  MueLuAMGe::Elements elements;  // new

 private:
  static double shearModulusAt(dealii::Point<3> point) {
    for (unsigned axis = 0; axis < 3; ++axis) point[axis] = std::fmod(3 * point[axis], 1.0) - 0.5;
    return point.norm() < 0.3 ? 1e5 : 1;
  }

  static void integrate(const dealii::FEValues<3>& values, double mu,
                        dealii::FullMatrix<double>& stiffness, dealii::Vector<double>& force) {
    const double lambda = 1.5 * mu;  // Poisson's ratio is 0.3
    const auto& shapes = values[dealii::FEValuesExtractors::Vector(0)];
    std::vector<dealii::SymmetricTensor<2, 3>> strains(values.dofs_per_cell);
    stiffness = 0;
    force = 0;
    for (const unsigned q : values.quadrature_point_indices()) {
      for (const unsigned i : values.dof_indices()) strains[i] = shapes.symmetric_gradient(i, q);
      for (const unsigned i : values.dof_indices()) {
        const auto stress =
            2 * mu * strains[i] + lambda * trace(strains[i]) * dealii::unit_symmetric_tensor<3>();
        for (const unsigned j : values.dof_indices())
          stiffness(i, j) += stress * strains[j] * values.JxW(q);
        force(i) += shapes.value(i, q)[0] * values.JxW(q);
      }
    }
  }

  void numberUnknowns() {
    constexpr dealii::types::boundary_id kBottom = 4;
    dofs.distribute_dofs(fe);
    dealii::DoFRenumbering::support_point_wise(dofs);  // for ML; MueLuAMGe takes any order
    owned = dofs.locally_owned_dofs();
    dealii::DoFTools::extract_locally_relevant_dofs(dofs, relevant);
    constraints.reinit(relevant);
    dealii::DoFTools::make_hanging_node_constraints(dofs, constraints);
    dealii::DoFTools::make_zero_boundary_constraints(dofs, kBottom, constraints);
    constraints.close();
    dealii::TrilinosWrappers::SparsityPattern pattern(owned, owned, relevant, MPI_COMM_WORLD);
    dealii::DoFTools::make_sparsity_pattern(dofs, pattern, constraints, false);
    pattern.compress();
    matrix.reinit(pattern);
    load.reinit(owned, MPI_COMM_WORLD);
  }
};
