#include "gallery/Helmholtz.hpp"

#include <algorithm>
#include <cmath>

#include "MueLuAMGe/ComplexElements.hpp"
#include "gallery/LatticeElement.hpp"
#include "gallery/Random.hpp"
#include "problem/UncoupledForm.hpp"

namespace MueLuAMGe::Gallery {
namespace {

using Complex = std::complex<double>;

Box tetrahedralBox(const Helmholtz& model) {
  Box box({model.cells, model.cells, model.cells});
  box.tetrahedra = true;
  box.distortion = model.distortion;
  return box;
}

/// Of a triangle that lies across an axis.
double areaAcross(int axis, const LatticeNode* corners) {
  const auto edge = [&](int to, int turn) {
    const int along = (axis + turn) % 3;
    return corners[to].position[along] - corners[0].position[along];
  };
  return std::abs(edge(1, 1) * edge(2, 2) - edge(1, 2) * edge(2, 1)) / 2;
}

class HelmholtzAssembler {
 public:
  explicit HelmholtzAssembler(const Helmholtz& model)
      : model_(model), inner_((model.cells + 1) / 3), element_(tetrahedralBox(model)) {
    const GlobalIndex side = model.cells + 1;
    problem.unknowns = 2 * (side * side * side - GlobalIndex{inner_} * inner_ * inner_);
    problem.unknownsPerNode = 2;
    problem.isComplex = true;
    problem.rhs.columns = 1;
    problem.coordinates.columns = 3;
  }

  /// Each order of the axes is a path through the cell, and so a tetrahedron.
  void addCell(const Index& cell) {
    if (*std::max_element(cell.begin(), cell.end()) < inner_) return;
    listed_.clear();
    Index axes{0, 1, 2};
    do {
      corners_[0] = cell;
      for (int step = 0; step < 3; ++step) {
        corners_[step + 1] = corners_[step];
        ++corners_[step + 1][axes[step]];
      }
      addTetrahedron();
    } while (std::next_permutation(axes.begin(), axes.end()));
  }

  Problem problem;

 private:
  LatticeNode nodeAt(const Index& index) const {
    const auto [i, j, k] = index;
    const GlobalIndex side = model_.cells + 1;
    const GlobalIndex skipped =
        GlobalIndex{std::min(i, inner_)} * inner_ * inner_ +
        (i < inner_ ? std::min(j, inner_) * inner_ + (j < inner_ ? inner_ : 0) : 0);
    LatticeNode node{(i * side + j) * side + k - skipped, {}};
    const auto [least, most] = std::minmax({i, j, k});
    const bool moves = least > 0 && most > inner_ && most < model_.cells;
    for (int axis = 0; axis < 3; ++axis) {
      const double shift = 2 * Random(model_.seed)[node.number][axis].uniform() - 1;
      const double place = index[axis] + (moves ? model_.distortion * shift : 0);
      node.position[axis] =
          place <= inner_ ? place / inner_ : 1 + 2 * (place - inner_) / (model_.cells - inner_);
    }
    return node;
  }

  void addTetrahedron() {
    std::vector<GlobalIndex> ids(4);
    for (int a = 0; a < 4; ++a) {
      nodes_[a] = nodeAt(corners_[a]);
      ids[a] = nodes_[a].number;
      listCoordinates(nodes_[a]);
    }
    element_.moveTo(nodes_.data());
    real_ = element_.stiffness(isotropic(1));
    const double volume = element_.quadrature().weight(0);  // of its only point
    const double mass = std::pow(model_.wavenumber(), 2) * volume / 20;
    for (int k = 0; k < 16; ++k) matrix_[k] = real_[k] -= (k % 5 == 0 ? 2 : 1) * mass;
    // Corners ascend along every axis, so only the first three or the last three can be a face of
    // a cube.
    for (int axis = 0; axis < 3; ++axis) {
      if (corners_[1][axis] == model_.cells) addFace(1, axis, 1);
      if (corners_[0][axis] == inner_ &&
          *std::max_element(corners_[2].begin(), corners_[2].end()) == inner_)
        addFace(0, axis, -1);
    }
    if (model_.absorbing) {
      addComplex(problem.elements, ids, matrix_);
    } else {
      addUncoupled(problem.elements, ids, real_);
    }
  }

  /// The face of three corners from `first` on, whose outward normal is `sign` along the axis. Its
  /// load is integrated at the midpoints of its edges.
  void addFace(int first, int axis, double sign) {
    const LatticeNode* face = &nodes_[first];
    const double area = areaAcross(axis, face);
    const Complex ik(0, model_.wavenumber());
    const Complex impedance = model_.absorbing && sign > 0 ? ik : 0;
    for (int a = 0; a < 3; ++a) {
      Complex load = 0;
      for (int b = 0; b < 3; ++b) {
        matrix_[4 * (first + a) + first + b] -= impedance * (a == b ? area / 6 : area / 12);
        Point middle{};
        for (int d = 0; d < 3; ++d) middle[d] = (face[a].position[d] + face[b].position[d]) / 2;
        const double r = std::hypot(middle[0], middle[1], middle[2]);
        if (a != b)
          load += area / 6 * model_.exact(middle) *
                  ((ik - 1 / r) * sign * middle[axis] / r - impedance);
      }
      problem.rhs.rows.insert(problem.rhs.rows.end(), {2 * face[a].number, 2 * face[a].number + 1});
      problem.rhs.values.insert(problem.rhs.values.end(), {load.real(), load.imag()});
    }
  }

  void listCoordinates(const LatticeNode& node) {
    if (std::count(listed_.begin(), listed_.end(), node.number) > 0) return;
    listed_.push_back(node.number);
    RowTable& table = problem.coordinates;
    for (const GlobalIndex id : {2 * node.number, 2 * node.number + 1}) {
      table.rows.push_back(id);
      table.values.insert(table.values.end(), node.position.begin(), node.position.end());
    }
  }

  Helmholtz model_;
  int inner_;  ///< the cells along the inner cube's half side
  LatticeElement element_;
  std::array<Index, 4> corners_{};
  std::array<LatticeNode, 4> nodes_{};
  std::vector<double> real_;
  std::array<Complex, 16> matrix_{};
  std::vector<GlobalIndex> listed_;  ///< the nodes of this cell that have their coordinates
};

}  // namespace

std::complex<double> Helmholtz::exact(const Point& position) const {
  const double r = std::hypot(position[0], position[1], position[2]);
  return std::polar(1 / r, wavenumber() * r);
}

Problem helmholtz(const Helmholtz& model, Share share) {
  const IndexRange cells = cellsOfShare(tetrahedralBox(model), share);
  HelmholtzAssembler assembler(model);
  cells.forEach([&](const Index& cell) { assembler.addCell(cell); });
  return std::move(assembler.problem);
}

}  // namespace MueLuAMGe::Gallery
