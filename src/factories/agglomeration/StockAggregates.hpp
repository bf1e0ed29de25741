#pragma once

// Between our agglomerates and MueLu's aggregates, whose vertices are blocks of rows of one size.

#include <MueLu_Aggregates.hpp>

#include "elements/coarsening/Agglomerates.hpp"
#include "factories/level/BlockForm.hpp"

namespace MueLuAMGe {

using XAggregates = MueLu::Aggregates<LocalOrdinal, GlobalOrdinal, Node>;

/// From a label for each row, or -1. A vertex goes with the first of its rows that has one.
/// Collective.
RCP<XAggregates> toStockAggregates(const std::vector<int>& labelOfRow, const XMatrix& matrix);

/// The agglomerate of each row, or -1. Of several that share a node, it is the last.
std::vector<int> agglomerateOfRows(const Agglomerates& agglomerates, const BlockSystem& system);

/// A node that is not fixed goes with the first of its rows that is in an aggregate.
Agglomerates fromStockAggregates(const XAggregates& aggregates, const BlockForm& blocks,
                                 const LocalElements* elements);

}  // namespace MueLuAMGe
