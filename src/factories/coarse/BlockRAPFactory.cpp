#include "elements/spaces/prolongators/Enhancement.hpp"
#include "factories/coarse/DispersionScales.hpp"
#include "factories/prolongator/BlockProlongation.hpp"
#include "parallel/TpetraBridge.hpp"

namespace MueLuAMGe {
namespace {

bool makesElements(const AnyFactory& factory) {
  return dynamic_cast<const FuzzyElementFactory*>(factory.get()) != nullptr;
}

RCP<PreparedMatrix> multiply(const Inputs& in, const BlockProlongation& p, bool assembles) {
  const BlockForm& blocks = in.blocks();
  const std::string equations = in.settings().choice("system: equations");
  if (equations == "saddle") {
    throw InputError(
        "a saddle point's preconditioner is no single hierarchy; take it from an IndefiniteSolver");
  }
  GalerkinProduct product = equations == "normal"
                                ? normalGalerkinProduct(p.prolongator(), *blocks.indefinite())
                                : galerkinProduct(p.prolongator(), blocks.system());
  const auto map = unwrap(p.getDomainMap());
  const auto matrix = Teuchos::rcp(new PreparedMatrix(
      assembles ? toTpetra(product.matrix, {}, map, product.columns, map) : emptyMatrixOn(map)));
  if (!assembles)
    matrix->entriesLeftOut = blocks.comm().sum(static_cast<double>(product.matrix.nonzeros()));
  matrix->work.product = std::move(product);
  if (equations == "auto") matrix->work.dispersion = dispersionScalesOf(blocks, p.prolongator());
  return matrix;
}

/// Whether to factor the coarse matrix and not coarsen it, which would project these elements.
std::optional<Stop> stopAt(const Inputs& in, const RCP<PreparedMatrix>& coarse, StopOptions options,
                           const LocalElements* projected) {
  const RCP<const CrsMatrix> matrix = unwrap(RCP<XMatrix>(coarse));
  const GalerkinProduct& product = *coarse->work.product;
  if (options.automatic) {
    const double unknowns = in.blocks().comm().sum(
        projected != nullptr ? static_cast<double>(projected->unknowns.entries.size()) : 0.0);
    DirectSolveBid bid(*matrix, options.megabytes,
                       [&] { return Analysis(*matrix, &product, false); });
    MultigridCost below = costBelow(sizeOf(*matrix), unknowns);
    if (in.isFinest()) below.seconds += options.lossBelow;
    if (const auto stop = bid.against(below)) {
      coarse->work.analysis = bid.takeAnalysis();
      return stop;
    }
  }
  if (product.isSymmetric || options.megabytes == 0 || !isConvective(*matrix)) return std::nullopt;
  const double needed = roughFactorCost(rowsOf(*matrix)).megabytes;
  if (needed <= options.megabytes) return Stop{Stop::Cause::convective};
  in.warn("convection dominates on level " + std::to_string(in.settings().level() + 1) +
          ", so the cycle may diverge; raise \"coarse: max megabytes\" to about " +
          std::to_string(std::llround(needed)) + " to factor that level");
  return std::nullopt;
}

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
    // Below plain aggregates, coarsening further costs less than weighing it would.
    const bool mayStop = mayGoOn && (blocks.plain == nullptr || !blocks.plain->aggregates());
    matrix = multiply(in, *p, !mayGoOn || mayStop || !early->mayLeaveEntriesOut);
    matrix->work.earlyEnd = early;
    if (mayStop)
      stop =
          stopAt(in, matrix, early->options, transferFactories_.empty() ? nullptr : in.elements());
    if (stop) early->end(*stop, rows);
  }
  for (const AnyFactory& factory : transferFactories_) {
    if (!stop || !makesElements(factory)) factory->CallBuild(coarse);
  }
  p->compact();
  Set(coarse, "A", RCP<XMatrix>(matrix));
}

}  // namespace MueLuAMGe
