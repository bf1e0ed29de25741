#pragma once

#include <Teuchos_AbstractFactory.hpp>
#include <Thyra_DefaultPreconditioner.hpp>
#include <Thyra_PreconditionerFactoryBase.hpp>
#include <Thyra_TpetraThyraWrappers.hpp>

#include "MueLuAMGe/Preconditioner.hpp"

namespace MueLuAMGe {

/// createPreconditioner() as a Thyra factory. Initializing a preconditioner again, with the
/// same parameters and rows, calls reusePreconditioner().
class ThyraPreconditionerFactory : public Thyra::PreconditionerFactoryBase<Scalar> {
 public:
  using Source = Thyra::LinearOpSourceBase<Scalar>;
  using Product = Thyra::PreconditionerBase<Scalar>;

  explicit ThyraPreconditionerFactory(const Teuchos::RCP<const Elements>& elements)
      : elements_(elements.is_null() ? Teuchos::rcp(new const Elements()) : elements) {}

  bool isCompatible(const Source& source) const override { return !matrixOf(source).is_null(); }

  Teuchos::RCP<Product> createPrec() const override { return Teuchos::rcp(new Holder); }

  void initializePrec(const Teuchos::RCP<const Source>& source, Product* product,
                      const Thyra::ESupportSolveUse /*use*/) const override {
    const Teuchos::RCP<const CrsMatrix> matrix = matrixOf(*source);
    if (matrix.is_null())
      throw InputError("the operator is no Tpetra::CrsMatrix; pass the assembled matrix");
    auto& holder = dynamic_cast<Holder&>(*product);
    if (!holder.cycle.is_null() && Teuchos::haveSameValues(holder.parameters, *parameters_) &&
        holder.cycle->getDomainMap()->isSameAs(*matrix->getDomainMap())) {
      reusePreconditioner(matrix, *elements_, *holder.cycle);
    } else {
      holder.cycle = createPreconditioner(matrix, *elements_, *parameters_);
      holder.parameters = *parameters_;
    }
    holder.initializeUnspecified(Thyra::createLinearOp(Teuchos::RCP<Operator>(holder.cycle)));
  }

  void uninitializePrec(Product* product, Teuchos::RCP<const Source>* source,
                        Thyra::ESupportSolveUse* use) const override {
    dynamic_cast<Holder&>(*product).uninitialize();
    if (source != nullptr) *source = Teuchos::null;
    if (use != nullptr) *use = Thyra::SUPPORT_SOLVE_UNSPECIFIED;
  }

  void setParameterList(const Teuchos::RCP<Teuchos::ParameterList>& parameters) override {
    parameters_ = parameters;
  }
  Teuchos::RCP<Teuchos::ParameterList> getNonconstParameterList() override { return parameters_; }
  Teuchos::RCP<const Teuchos::ParameterList> getParameterList() const override {
    return parameters_;
  }
  Teuchos::RCP<Teuchos::ParameterList> unsetParameterList() override {
    const auto former = parameters_;
    parameters_ = Teuchos::parameterList();
    return former;
  }
  /// Empty, as MueLu's is: the set-up checks the list.
  Teuchos::RCP<const Teuchos::ParameterList> getValidParameters() const override {
    return Teuchos::parameterList();
  }

 private:
  struct Holder : Thyra::DefaultPreconditioner<Scalar> {
    Teuchos::RCP<Preconditioner> cycle;
    Teuchos::ParameterList parameters;
  };

  static Teuchos::RCP<const CrsMatrix> matrixOf(const Source& source) {
    using Wrapped = Thyra::TpetraLinearOp<Scalar, LocalOrdinal, GlobalOrdinal, Node>;
    const auto* wrapped = dynamic_cast<const Wrapped*>(source.getOp().get());
    if (wrapped == nullptr) return Teuchos::null;
    return Teuchos::rcp_dynamic_cast<const CrsMatrix>(wrapped->getConstTpetraOperator());
  }

  Teuchos::RCP<const Elements> elements_;
  Teuchos::RCP<Teuchos::ParameterList> parameters_ = Teuchos::parameterList();
};

/// Lets a Stratimikos deck choose `name` as its "Preconditioner Type". Each set-up reads `elements`
/// as they are then; null means that there are none.
template <class LinearSolverBuilder>
void enableMueLuAMGe(LinearSolverBuilder& builder, const Teuchos::RCP<const Elements>& elements,
                     const std::string& name = "MueLuAMGe") {
  using Base = Thyra::PreconditionerFactoryBase<Scalar>;
  struct Maker : Teuchos::AbstractFactory<Base> {
    Teuchos::RCP<const Elements> elements;
    Teuchos::RCP<Base> create() const override {
      return Teuchos::rcp(new ThyraPreconditionerFactory(elements));
    }
  };
  const auto maker = Teuchos::rcp(new Maker);
  maker->elements = elements;
  builder.setPreconditioningStrategyFactory(maker, name);
}

}  // namespace MueLuAMGe
