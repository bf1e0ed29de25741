#include "kernels/elements/ElementProjection.hpp"

#include "kernels/elements/AssembleElements.hpp"

namespace MueLuAMGe {
namespace {

struct ProjectElement {
  Array<const int> fineStarts;
  Array<const int> fineNodes;
  Array<const int> coarseStarts;
  Array<const int> coarseNodes;
  Array<const int> useStarts;
  ElementAssembler assembler;
  BlockView p;
  Array<const Offset> starts;
  Array<double> values;

  /// The first row of a coarse node in the element, or -1. Elements have few nodes.
  KOKKOS_FUNCTION int firstRowOf(int element, int node) const {
    for (int k = coarseStarts(element), row = 0; k < coarseStarts(element + 1); ++k) {
      if (coarseNodes(k) == node) return row;
      row += p.width(coarseNodes(k));
    }
    return -1;
  }

  /// to += Pᵀ from, on `width` columns; only up to the diagonal if `lower`.
  KOKKOS_FUNCTION void restrictRows(const Team& team, int element, Dense from, Dense to, int width,
                                    bool lower) const {
    for (int k = fineStarts(element), row = 0; k < fineStarts(element + 1); ++k) {
      const int node = fineNodes(k);
      const int height = p.height(node);
      ConstDense block{p.panel(node), height};
      for (int b = p.blockStarts(node); b < p.blockStarts(node + 1); ++b) {
        const int modes = p.width(p.columns(b));
        const int target = firstRowOf(element, p.columns(b));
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
      row += height;
    }
  }

  KOKKOS_FUNCTION void operator()(const Team& team, int element, Workspace work) const {
    int fine = 0;
    int coarse = 0;
    for (int k = fineStarts(element); k < fineStarts(element + 1); ++k)
      fine += p.height(fineNodes(k));
    for (int k = coarseStarts(element); k < coarseStarts(element + 1); ++k)
      coarse += p.width(coarseNodes(k));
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
  Offset reals = 0;
  for (int element = 0; element < plan.fineNodes.size(); ++element) {
    int fine = 0;
    int coarse = 0;
    for (const int node : plan.fineNodes[element]) fine += p.height(node);
    for (const int node : plan.coarseNodes[element]) coarse += p.width(node);
    reals = std::max(reals, Offset{fine + coarse} * (padded(fine) + padded(coarse)));
  }
  forEachTask("project elements", plan.fineNodes.size(), {reals, 0},
              ProjectElement{borrow(plan.fineNodes.starts), borrow(plan.fineNodes.entries),
                             borrow(plan.coarseNodes.starts), borrow(plan.coarseNodes.entries),
                             borrow(plan.useStarts), ElementAssembler(elements, plan.elements),
                             BlockView(p), starts, values});
}

}  // namespace MueLuAMGe
