#include "factories/level/BlockForm.hpp"

namespace MueLuAMGe {

BlockForm::BlockForm(RCP<XMatrix> matrix, std::shared_ptr<const BlockSystem> system,
                     const Settings& options)
    : precision(options.choice("smoother: precision") == "single" && !options.isNormal()
                    ? Precision::single
                    : Precision::full),
      reuse(std::map<std::string, Reuse>{
          {"none", Reuse::nothing}, {"bases", Reuse::bases}, {"P", Reuse::prolongator}}
                .at(options.choice("hierarchy: reuse"))),
      limits{options.get<int>("hierarchy: max levels"),
             options.get<int>("hierarchy: max coarse size")},
      matrix_(std::move(matrix)),
      system_(std::move(system)),
      indefinite_(options.allowsIndefinite() ? static_cast<const IndefiniteSystem*>(system_.get())
                                             : nullptr) {}

std::shared_ptr<const Scaling> BlockForm::scaling() const {
  if (scaling_ == nullptr) scaling_ = std::make_shared<Scaling>(*system_);
  return scaling_;
}

HostVectors BlockForm::onRows(const MultiVector* given) const {
  return smoothVectorsOnRows(given, *unwrap(matrix_->getRowMap()), matrix_->GetFixedBlockSize());
}

}  // namespace MueLuAMGe
