#include "factories/Inputs.hpp"
#include "factories/level/PreparedMatrix.hpp"
#include "factories/smoother/Smoothers.hpp"
#include "parallel/TpetraBridge.hpp"
#include "parallel/TrilinosVersions.hpp"

namespace MueLuAMGe {
namespace {

RCP<const MultiVector> givenVectors(Level& level, const char* name) {
  const auto given = findOn<RCP<XMultiVector>>(level, name);
  return given.is_null() ? Teuchos::null : Teuchos::rcp(new MultiVector(unwrap(*given)));
}

struct KeptNodes {
  Graph nodes;
  RCP<const Map> rows;
  std::optional<RCP<const MultiVector>> plainVectors;  ///< if the level has needed no elements
};

/// With nodes kept from the last set-up, so are the bases, and elements have no use.
PreparedLevel finestLevel(const Inputs& in, XMatrix& matrix, const CrsMatrix& rows,
                          const KeptNodes* kept) {
  if (auto planned = takeGroundwork(matrix, &Groundwork::prepared)) {
    addCouplings(planned->imported, rowsOf(rows));
    return std::move(*planned);
  }
  const GivenSystem given{rows, matrix.GetFixedBlockSize(), givenVectors(in.level(), "Nullspace"),
                          givenVectors(in.level(), "Coordinates")};
  ImportOptions options = importOptionsOf(in.settings());
  if (kept != nullptr) {
    options.nodes = &kept->nodes;
    PreparedLevel level = prepareFinest(given, nullptr, options, false);
    level.vectors = kept->plainVectors.value_or(level.vectors);
    return level;
  }
  const auto set = userElements(in.level(), communicatorOf(*rows.getRowMap()));
  const ElementSet* elements = set ? &*set : nullptr;
  PreparedLevel tried;
  if (in.settings().get<bool>(kPlainAggregates)) {
    tried = tryPlainFinest(given, elements);
    if (tried.plain != nullptr) return tried;
    options.earlier = &tried.imported;
  }
  return prepareFinest(given, elements, options,
                       in.settings().get<bool>("agglomeration: recover elements"));
}

ImportedLevel adoptProduct(GalerkinProduct product, const RowMap& rows,
                           const ElementSet* elements) {
  Numbering numbering(rows, product.columns.ownedStarts());
  ImportedLevel level;
  level.system = std::make_shared<BlockSystem>(std::move(numbering), std::move(product.columns),
                                               std::move(product.matrix), product.magnitudes,
                                               product.isSymmetric);
  if (elements != nullptr)
    level.elements =
        std::make_shared<LocalElements>(TouchingElements(*elements, rows), *level.system);
  return level;
}

void recordFinest(const Inputs& in, const PreparedLevel& level) {
  const ImportedLevel& made = level.imported;
  LevelRecord& record = recordOf(in.level());
  record.warnings = made.rows.warnings;
  record.hasJoinedNodes = made.joinedShare > 0;
  if (made.joinedShare > 0) in.note("joined nodes", made.joinedShare);
  if (in.settings().allowsIndefinite()) return;
  record.blursNullSpace = made.system->unsymmetric || made.elements == nullptr || made.structure;
  if (!made.structure) return;
  for (const std::string& warning : made.structure->warnings) in.warn(warning);
  in.note("smooth vectors", static_cast<double>(made.structure->vectors.size()));
  if (level.plain == nullptr) in.note("recovered elements", made.recoveredElements);
  record.smoothVectors = level.vectors;
  record.lacksSmoothVectors = made.structure->lacksRotations || !made.structure->suitsSprings;
}

void requireIndefiniteLimits(const Inputs& in) {
  if (!in.isFinest())
    throw InputError("indefinite systems are solved on two levels; set \"max levels\" to 2");
  if (in.settings().choice("hierarchy: reuse") != "none")
    throw InputError("the method indefinite reuses no bases; set \"reuse: type\" to none");
}

}  // namespace

void NodeBlockFactory::DeclareInput(Level& level) const {
  const Inputs in(*this, level);
  Input(level, "A");
  in.declareGiven({kElements, in.isFinest() ? "Nullspace" : kSmoothVectors});
  if (in.isFinest()) in.declareGiven({"Coordinates"});
}

void NodeBlockFactory::Build(Level& level) const {
  const Inputs in(*this, level);
  const auto matrix = Get<RCP<XMatrix>>(level, "A");
  finishFinerSmoothers(level, *matrix);
  const MueLu::FactoryMonitor monitor(*this, "Build", level);
  if (in.settings().allowsIndefinite()) requireIndefiniteLimits(in);
  recordOf(level) = {};
  const RCP<const CrsMatrix> rows = unwrap(matrix);

  // Kept bases fit only a level that is numbered as it was for them.
  std::optional<KeptNodes>& kept = in.kept<KeptNodes>();
  if (kept && in.isFinest() && !kept->rows->isSameAs(*rows->getRowMap())) {
    throw InputError(
        "the bases were made on another partition than this matrix has, as after a move of its "
        "rows; call MueLuAMGe::reusePreconditioner(), or set \"repartition: finest level\" to "
        "false");
  }
  if (kept && communicatorOf(*rows->getRowMap())
                  .any(kept->nodes.entries.size() != localSize(*rows->getMap())))
    kept.reset();
  const Graph* nodes = kept ? &kept->nodes : nullptr;

  ImportedLevel made;
  RCP<const SmoothVectors> vectors;
  RCP<const CoarseElements> given;
  std::shared_ptr<const PlainLevel> plain;
  if (in.isFinest()) {
    PreparedLevel finest = finestLevel(in, *matrix, *rows, kept ? &*kept : nullptr);
    recordFinest(in, finest);
    plain = finest.plain;
    SmoothVectors own{finest.vectors};
    if (plain != nullptr || (kept && kept->plainVectors)) own.plain = PlainLevel::Place::finest;
    vectors = Teuchos::rcp(new SmoothVectors(own));
    made = std::move(finest.imported);
  } else {
    vectors = findOn<RCP<const SmoothVectors>>(level, kSmoothVectors);
    given = findOn<RCP<const CoarseElements>>(level, kElements);
    // Blocks that serve only a smoother leave these to the ones that coarsen the level.
    if (level.IsRequested(kSmoothVectors, this)) dropInheritance(level);
    const ElementSet* elements = given.is_null() ? nullptr : &given->set;
    auto product = takeGroundwork(*matrix, &Groundwork::product);
    made = product ? adoptProduct(std::move(*product), rowMapOf(rows->getRowMap()),
                                  level.IsRequested(kElements, this) ? elements : nullptr)
                   : importLevel(rowsOf(*rows), elements, {false, 1, nodes});
  }
  recordOf(level).isSymmetric = !made.system->unsymmetric;
  recordOf(level).nullPivots = made.system->diagonal.nullDirections;

  const auto blocks = Teuchos::rcp(new BlockForm(matrix, made.system, in.settings()));
  if (!given.is_null()) blocks->cellsOfElements = given->cells;
  const bool isPlain = !vectors.is_null() && vectors->plain;
  if (isPlain && plain == nullptr)
    plain = std::make_shared<PlainLevel>(made.system, blocks->scaledVectors(vectors->vectors.get()),
                                         *vectors->plain);
  blocks->plain = plain;
  if (blocks->reuse != Reuse::nothing) {
    const Numbering& now = made.system->numbering;
    blocks->isNumberedAsBefore =
        kept && !blocks->comm().any(kept->nodes.starts != now.starts ||
                                    kept->nodes.entries != now.rowOfUnknown);
    kept = KeptNodes{{now.starts, now.rowOfUnknown},
                     rows->getRowMap(),
                     isPlain ? std::optional(vectors->vectors) : std::nullopt};
  }
  in.publish<const BlockForm>(kBlocks, blocks);
  in.publish(kElements, Teuchos::rcpWithEmbeddedObj(made.elements.get(), made.elements, false));
  in.publish<const SmoothVectors>(
      kSmoothVectors, vectors.is_null() ? Teuchos::rcp(new const SmoothVectors()) : vectors);
}

}  // namespace MueLuAMGe
