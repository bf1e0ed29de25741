#pragma once

#include "options/Options.hpp"

namespace MueLuAMGe {

/// The options of a list's node blocks. All factories of a level must work on the same blocks, so a
/// list has one set of them, whichever sublists state them, and in whatever order.
class NodeBlockOptions {
 public:
  NodeBlockOptions() = default;
  /// From all factories of a list.
  explicit NodeBlockOptions(Teuchos::ParameterList list);

  /// Takes what the definition of one of our factories states. Throws InputError if another has
  /// stated otherwise.
  void add(const FactoryDescription& factory, const Teuchos::ParameterList& definition);

  /// With the defaults.
  Teuchos::ParameterList values() const;

 private:
  Teuchos::ParameterList stated_;
  bool followsMesh_ = true;  ///< as all agglomerations so far do
  bool agglomerates_ = false;
  bool joinsBases_ = false;
  bool shapesCoarseSpace_ = false;  ///< by options that plain aggregates would ignore
};

}  // namespace MueLuAMGe
