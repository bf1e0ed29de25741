#include "elements/spaces/prolongators/Enhancement.hpp"
#include "factories/coarse/DispersionScales.hpp"
#include "factories/prolongator/BlockProlongation.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

bool makesElements(const AnyFactory& factory) {
  return dynamic_cast<const FuzzyElementFactory*>(factory.get()) != nullptr;
}

GalerkinProduct multiply(const Inputs& in, const Prolongator& p) {
  const std::string equations = in.settings().choice("system: equations");
  if (equations == "saddle") {
    throw InputError(
        "a saddle point's preconditioner is no single hierarchy; take it from an IndefiniteSolver");
  }
  return equations == "normal" ? normalGalerkinProduct(p, *in.blocks().indefinite())
                               : galerkinProduct(p, in.blocks().system());
}

/// A Galerkin product, whose Tpetra matrix is made when first asked for.
class CoarseMatrix {
 public:
  CoarseMatrix(const Inputs& in, const BlockProlongation& p)
      : map_(unwrap(p.getDomainMap())),
        product_(multiply(in, p.prolongator())),
        size_{static_cast<double>(map_->getGlobalNumElements()),
              in.blocks().comm().sum(static_cast<double>(product_.matrix.nonzeros()))} {}

  /// Whether to factor it and not coarsen it, which would project these elements.
  std::optional<Stop> stop(const Inputs& in, StopOptions options, const LocalElements* projected) {
    const Communicator& comm = in.blocks().comm();
    if (options.automatic) {
      const bool isPlain = in.blocks().plain != nullptr && in.blocks().plain->aggregates();
      const double unknowns = comm.sum(
          projected != nullptr ? static_cast<double>(projected->unknowns.entries.size()) : 0.0);
      MultigridCost below = isPlain ? costBelowPlain(size_) : costBelow(size_, unknowns);
      // With high order, the smoother decides the iterations, and the coarse levels lose few.
      if (isPlain ? !in.blocks().plain->couplings().isOfHighOrder() : in.isFinest())
        below.seconds += options.lossBelow;
      const SparseRows pattern = patternOfNodes(product_.matrix.blocks, product_.columns);
      const double blocks = comm.sum(static_cast<double>(pattern.starts.back()));
      DirectSolveBid bid(pattern, std::sqrt(size_.nonzeros / blocks), options.megabytes,
                         [&] { return Analysis(*assembled(), &product_, false); });
      if (const auto stop = bid.against(below)) {
        analysis_ = bid.takeAnalysis();
        return stop;
      }
    }
    if (product_.isSymmetric || options.megabytes == 0 || !isConvective(*assembled()))
      return std::nullopt;
    const double needed = roughFactorCost(rowsOf(*assembled())).megabytes;
    if (needed <= options.megabytes) return Stop{Stop::Cause::convective};
    in.warn("convection dominates on level " + std::to_string(in.settings().level() + 1) +
            ", so the cycle may diverge; raise \"coarse: max megabytes\" to about " +
            std::to_string(std::llround(needed)) + " to factor that level");
    return std::nullopt;
  }

  RCP<PreparedMatrix> finish(bool mayLeaveEntriesOut) {
    const bool assembles = !mayLeaveEntriesOut || !product_.isSymmetric;
    const auto matrix =
        Teuchos::rcp(new PreparedMatrix(assembles ? assembled() : emptyMatrixOn(map_)));
    if (!assembles) matrix->entriesLeftOut = size_.nonzeros;
    matrix->work.product = std::move(product_);
    matrix->work.analysis = std::move(analysis_);
    return matrix;
  }

 private:
  const RCP<CrsMatrix>& assembled() {
    if (assembled_.is_null())
      assembled_ = toTpetra(product_.matrix, {}, map_, product_.columns, map_);
    return assembled_;
  }

  RCP<const Map> map_;
  GalerkinProduct product_;
  LevelSize size_;
  RCP<CrsMatrix> assembled_;
  std::optional<Analysis> analysis_;
};

}  // namespace

void BlockRAPFactory::DeclareInput(Level& fine, Level& coarse) const {
  const Inputs in(*this, fine);
  in.declare({kBlocks});
  in.declareP(coarse);
  if (!transferFactories_.empty()) in.declare({kElements});
  for (const AnyFactory& factory : transferFactories_) factory->CallDeclareInput(coarse);
}

void BlockRAPFactory::Build(Level& fine, Level& coarse) const {
  const Inputs in(*this, fine);
  const RCP<XOperator> given = in.p(coarse);
  const BlockForm& blocks = in.blocks();
  const RCP<BlockProlongation> p = BlockProlongation::of(given, blocks);
  RCP<PreparedMatrix> matrix;
  std::optional<Stop> stop;
  {
    const MueLu::FactoryMonitor monitor(*this, "Build", coarse);
    const std::size_t rows = p->getDomainMap()->getGlobalNumElements();
    const auto early = takeGroundwork(*blocks.matrix(), &Groundwork::earlyEnd);
    const bool mayGoOn = early && blocks.indefinite() == nullptr &&
                         !blocks.limits.isCoarsest(coarse.GetLevelID(), rows);
    CoarseMatrix product(in, *p);
    if (mayGoOn)
      stop = product.stop(in, early->options, transferFactories_.empty() ? nullptr : in.elements());
    matrix = product.finish(mayGoOn && !stop && early->mayLeaveEntriesOut);
    matrix->work.earlyEnd = early;
    if (in.settings().choice("system: equations") == "auto")
      matrix->work.dispersion = dispersionScalesOf(blocks, p->prolongator());
    if (stop) early->end(*stop, rows);
  }
  for (const AnyFactory& factory : transferFactories_) {
    if (!stop || !makesElements(factory)) factory->CallBuild(coarse);
  }
  p->compact();
  Set(coarse, "A", RCP<XMatrix>(matrix));
}

}  // namespace MueLuAMGe
