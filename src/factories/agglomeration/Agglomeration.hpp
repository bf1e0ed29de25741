#pragma once

// What ElementAgglomerationFactory hands on.

#include <MueLu_FactoryManagerBase.hpp>

#include "elements/spaces/bases/SpectrumSample.hpp"
#include "factories/DescribedFactory.hpp"

namespace MueLuAMGe {

constexpr const char* kAgglomerates = "Agglomerates";
/// On every level the finest one's SpectrumSample, or null if none is taken.
inline constexpr char kSpectra[] = "Spectra";

/// The name under which a coarse level holds the grid cells of its elements.
constexpr const char* kElementCells = "Element cells";

/// The factory from which another takes its agglomerates: its own choice, or else the manager's.
inline const MueLu::FactoryBase* agglomerationOf(const MueLu::Factory& taker, Level& level) {
  const AnyFactory named = taker.GetFactory(kAgglomerates);
  return named.is_null() ? level.GetFactoryManager()->GetFactory(kAgglomerates).get() : named.get();
}

/// The partition of the elements that "agglomeration: method" and its options ask for. Collective.
Agglomerates partitionByOptions(Level& level, const Settings& settings,
                                const LocalElements& elements);

}  // namespace MueLuAMGe
