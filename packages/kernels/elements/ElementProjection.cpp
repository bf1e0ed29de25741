#include "kernels/elements/ElementProjection.hpp"

#include "kernels/elements/AssembleElements.hpp"
#include "kernels/local/PatchView.hpp"

namespace MueLuAMGe {
namespace {

struct ProjectElement {
  PatchView fineNodes;
  PatchView coarseNodes;
  Array<const int> useStarts;
  ElementAssembler assembler;
  BlockView p;
  Array<const Offset> starts;
  Array<double> values;

  /// As Patch::placeOf(), for nodes in any order. Elements have few nodes.
  KOKKOS_FUNCTION static int firstRowOf(Patch coarse, int node) {
    for (int k = 0; k < coarse.count; ++k) {
      if (coarse.nodes[k] == node) return coarse.place(k);
    }
    return -1;
  }

  /// to += Pᵀ from, on `width` columns; only up to the diagonal if `lower`.
  KOKKOS_FUNCTION void restrictRows(const Team& team, int element, Dense from, Dense to, int width,
                                    bool lower) const {
    const Patch fine = fineNodes[element];
    const Patch coarse = coarseNodes[element];
    for (int k = 0; k < fine.count; ++k) {
      const int node = fine.nodes[k];
      const int row = fine.place(k);
      const int height = p.height(node);
      ConstDense block{p.panel(node), height};
      for (int b = p.blockStarts(node); b < p.blockStarts(node + 1); ++b) {
        const int modes = p.width(p.columns(b));
        const int target = firstRowOf(coarse, p.columns(b));
        if (target >= 0 && height == 1) {
          const double* line = from[row];
          teamFor(team, packCount(lower ? target + modes : width), [&](int pack) {
            const Pack values = load(line + pack * kLanes);
            double* sum = to[target] + pack * kLanes;
            for (int i = 0; i < modes; ++i, sum += to.stride)
              store(sum, load(sum) + block.data[i] * values);
          });
        } else if (target >= 0) {
          multiply<Update::add>(team, asIs(block), readOnly(from.from(row, 0)), to.from(target, 0),
                                {modes, padded(lower ? target + modes : width), height});
        }
        block = block.from(modes, 0);
      }
    }
  }

  KOKKOS_FUNCTION void operator()(const Team& team, int element, Workspace work) const {
    const int fine = fineNodes[element].unknowns();
    const int coarse = coarseNodes[element].unknowns();
    const Dense a{work.reals, padded(fine)};
    const Dense pa = a.from(fine, 0);
    const Dense pap{pa[coarse], padded(coarse)};
    const Dense ap = pap.from(coarse, 0);

    clearRows(team, a, fine + coarse);
    clearRows(team, pap, coarse + fine);
    assembler.add<Triangle::either>(team, useStarts(element), useStarts(element + 1), a);
    addTriangles(team, a, fine);
    restrictRows(team, element, a, pa, fine, false);
    copyTransposed(team, readOnly(pa), ap, fine, coarse);
    restrictRows(team, element, ap, pap, coarse, true);
    teamFor(team, coarse, [&](int i) {
      double* row = values.data() + starts(element) + Offset{i} * (i + 1) / 2;
      for (int j = 0; j <= i; ++j) row[j] = pap[i][j];
    });
  }
};

}  // namespace

void projectElements(const ProjectionPlan& plan, const ElementMatrices& elements,
                     const BlockMatrix& p, const Array<const Offset>& starts,
                     const Array<double>& values) {
  const PatchView fine(plan.fineNodes, p.rowStarts);
  const PatchView coarse(plan.coarseNodes, p.columnStarts);
  const Offset reals = Offset{fine.largest() + coarse.largest()} *
                       (padded(fine.largest()) + padded(coarse.largest()));
  forEachTask(
      "project elements", plan.fineNodes.size(), {reals, 0},
      ProjectElement{fine, coarse, borrow(plan.useStarts),
                     ElementAssembler(elements, plan.elements), BlockView(p), starts, values});
}

}  // namespace MueLuAMGe
