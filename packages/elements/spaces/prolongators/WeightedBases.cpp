#include "elements/spaces/prolongators/WeightedBases.hpp"

#include "elements/parallel/Halo.hpp"
#include "kernels/local/PartitionOfUnity.hpp"

namespace MueLuAMGe {

WeightedBases::WeightedBases(const Agglomerates& agglomerates, const LocalBases& bases,
                             const LocalElements& elements)
    : functions(bases.vectors) {
  const NodeSpace& space = elements.space;
  std::vector<SharedUnknown> shared;
  Graph places = elements.unknowns;  // in `shared`
  places.entries.assign(places.entries.size(), -1);
  std::vector<int> placeOfUnknown(space.unknowns());
  Offset firstValue = 0;
  for (int i = 0; i < agglomerates.size(); ++i) {
    for (const int node : agglomerates.nodes[i]) {
      for (int unknown = space.starts()[node]; unknown < space.starts()[node + 1]; ++unknown) {
        placeOfUnknown[unknown] = checkedIndex(shared.size());
        shared.push_back({firstValue, bases.counts[i], unknown});
        firstValue += bases.counts[i];
      }
    }
    for (const int element : agglomerates.elements[i]) {
      for (int k = places.starts[element]; k < places.starts[element + 1]; ++k) {
        const int unknown = elements.unknowns.entries[k];
        if (unknown >= 0) places.entries[k] = placeOfUnknown[unknown];
      }
    }
  }
  const Vector totals =
      withGhosts(space, sumDiagonals(elements.matrices, elements.unknowns, space.ownedUnknowns()));
  weights = sumDiagonals(elements.matrices, places, checkedIndex(shared.size()));
  functions.values = copyOf(functions.values);
  weighByShares(shared, totals, weights, functions.values);
}

}  // namespace MueLuAMGe
