#include "elements/level/LevelImport.hpp"
#include "factories/DescribedFactory.hpp"
#include "factories/Factories.hpp"
#include "factories/smoother/Smoothers.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

/// Elements then have no use.
bool hasKeptBases(Level& level) {
  const KeptLevel* kept = keptOn(level, Reuse::bases);
  return kept != nullptr && kept->nodes && kept->tentative;
}

/// The user's elements or the finer level's.
std::optional<ElementSet> givenElements(Level& level, const Communicator& comm) {
  if (level.GetLevelID() > 0) {
    const auto elements = takeFrom<RCP<const ElementSet>>(level, kElements);
    return elements.is_null() ? std::nullopt : std::optional(*elements);
  }
  if (hasKeptBases(level)) return std::nullopt;
  if (contextOf(level).hasLostElements) {
    throw InputError(
        "MueLu's ReuseTpetraPreconditioner cannot pass the new elements; call "
        "MueLuAMGe::reusePreconditioner(matrix, elements, preconditioner) instead");
  }
  return userElements(level, comm);
}

RCP<const MultiVector> givenVectors(Level& level) {
  if (level.GetLevelID() > 0) return takeFrom<RCP<const MultiVector>>(level, kSmoothVectors);
  const auto nullspace = findOn<RCP<XMultiVector>>(level, "Nullspace");
  return nullspace.is_null() ? Teuchos::null : Teuchos::rcp(new MultiVector(unwrap(*nullspace)));
}

/// What the user has said of a matrix whose elements are to be recovered.
std::optional<MatrixHints> hintsOn(Level& level, const XMatrix& matrix) {
  const BlockRule& rule = blockRuleOf(level);
  if (level.GetLevelID() > 0 || !rule.recoversElements || rule.indefinite || hasKeptBases(level))
    return std::nullopt;
  MatrixHints hints{matrix.GetFixedBlockSize(), {}, {}};
  if (const auto nullspace = givenVectors(level); !nullspace.is_null())
    hints.nullspace = checkedNullspace(*nullspace, matrix);
  const auto coordinates = findOn<RCP<XMultiVector>>(level, "Coordinates");
  for (std::size_t axis = 0; !coordinates.is_null() && axis < coordinates->getNumVectors(); ++axis)
    hints.coordinates.push_back(download(readColumn(unwrap(*coordinates), axis).values));
  return hints;
}

/// Those that the matrix's structure has called for, or else the given ones.
RCP<const MultiVector> smoothVectorsOf(Level& level, const ImportedLevel& made,
                                       const RCP<const Map>& rows) {
  if (!made.structure || !made.structure->vectorsAreNew) return givenVectors(level);
  const HostVectors& found = made.structure->vectors;
  const auto vectors = Teuchos::rcp(new MultiVector(rows, found.size()));
  for (std::size_t k = 0; k < found.size(); ++k)
    Kokkos::deep_copy(writeColumn(*vectors, k).values, borrow(found[k]));
  return vectors;
}

ImportedLevel importMatrix(Level& level, const RCP<XMatrix>& matrix, const ElementSet* elements) {
  const auto hints = elements == nullptr ? hintsOn(level, *matrix) : std::nullopt;
  const BlockRule& rule = blockRuleOf(level);
  const bool fromUser = level.GetLevelID() == 0;
  const double threshold =
      std::max(rule.smoothersJoinThreshold < 0 ? rule.joinThreshold : rule.smoothersJoinThreshold,
               contextOf(level).leastJoinThreshold);
  // Kept bases fit only a level that is numbered as it was for them.
  KeptLevel* kept = keptOn(level, Reuse::bases);
  ImportedLevel imported = importLevel(
      rowsOf(*unwrap(matrix)), elements,
      {fromUser, fromUser ? threshold : 1, kept != nullptr && kept->nodes ? &*kept->nodes : nullptr,
       rule.indefinite, rule.isolatedLayers, hints ? &*hints : nullptr});
  const Numbering& numbering = imported.system->numbering;
  if (kept != nullptr) kept->nodes = Graph{numbering.starts, numbering.rowOfUnknown};
  LevelRecord& record = recordOf(level);
  record.warnings = imported.warnings;
  record.isSymmetric = !imported.system->unsymmetric;
  if (imported.joinedShare > 0) record.figures["joined nodes"] = imported.joinedShare;
  if (imported.structure) {
    record.figures["smooth vectors"] = static_cast<double>(imported.structure->vectors.size());
    record.figures["recovered elements"] = imported.recoveredElements;
  }
  return imported;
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

void requireIndefiniteLimits(Level& level) {
  if (level.GetLevelID() > 0)
    throw InputError("indefinite systems are solved on two levels; set \"max levels\" to 2");
  if (keptOn(level, Reuse::bases) != nullptr)
    throw InputError("the method indefinite reuses no bases; set \"reuse: type\" to none");
}

/// Puts a level's matrix into blocks, and its elements into the numbering of those. As MueLu's
/// AmalgamationFactory, it is the first step of a level, and is shared by the factories after it.
class BlockFormFactory : public MueLu::SingleLevelFactoryBase {
 public:
  void DeclareInput(Level& level) const override {
    Input(level, "A");
    for (const char* given : {kElements, kSmoothVectors})
      level.DeclareInput(given, MueLu::NoFactory::get(), this);
  }

  void Build(Level& level) const override {
    const auto matrix = Get<RCP<XMatrix>>(level, "A");
    finishFinerSmoothers(level, *matrix);
    const MueLu::FactoryMonitor monitor(*this, "Build", level);
    const Region region("BlockFormFactory");
    recordOf(level) = {};
    const RCP<const CrsMatrix> rows = unwrap(matrix);
    const auto given = givenElements(level, communicatorOf(*rows->getRowMap()));
    const ElementSet* elements = given && level.IsRequested(kElements, this) ? &*given : nullptr;
    const auto product = takeGalerkinProduct(level, matrix);
    const BlockRule& rule = blockRuleOf(level);
    if (rule.indefinite) requireIndefiniteLimits(level);
    const ImportedLevel made =
        !product.is_null()
            ? adoptProduct(std::move(*product), rowMapOf(rows->getRowMap()), elements)
            : importMatrix(level, matrix, given ? &*given : nullptr);
    const RCP<const MultiVector> vectors = smoothVectorsOf(level, made, rows->getRowMap());
    if (level.GetLevelID() == 0 && !rule.indefinite) {
      recordOf(level).blursNullSpace = made.system->unsymmetric || elements == nullptr;
      if (made.structure) recordOf(level).smoothVectors = vectors;
      recordOf(level).lacksSmoothVectors =
          made.structure && (made.structure->lacksRotations || !made.structure->suitsSprings);
    }
    recordOf(level).nullPivots = made.system->diagonal.nullDirections;
    publish(level, kBlocks, RCP<const BlockForm>(new BlockForm(matrix, made.system, rule)));
    publish(level, kElements,
            Teuchos::rcpWithEmbeddedObj(made.elements.get(), made.elements, false));
    publish(level, kSmoothVectors, vectors);
  }

 private:
  template <class T>
  void publish(Level& level, const char* name, const RCP<const T>& output) const {
    if (level.IsRequested(name, this)) Set(level, name, output);
  }
};

}  // namespace

RCP<MueLu::Factory> newBlockFormFactory(const AnyFactory& sourceOfA) {
  RCP<MueLu::Factory> factory = Teuchos::rcp(new BlockFormFactory);
  if (!sourceOfA.is_null()) factory->SetFactory("A", sourceOfA);
  return factory;
}

}  // namespace MueLuAMGe
