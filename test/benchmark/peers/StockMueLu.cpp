#include <MueLu_CreateTpetraPreconditioner.hpp>

#include "Peer.hpp"
#include "solve/Krylov.hpp"

namespace MueLuAMGe::Race {
namespace {

void copySetting(const Setting& setting, Teuchos::ParameterList& list) {
  for (const auto& [name, value] : setting.items()) {
    if (value.is_object()) {
      for (const auto& [innerName, number] : value.items()) {
        list.sublist(name).set(innerName, number.get<int>());
      }
    } else if (value.is_string()) {
      list.set(name, value.get<std::string>());
    } else {
      list.set(name, value.get<double>());
    }
  }
}

class StockMueLu : public Peer {
 public:
  StockMueLu(const LinearSystem& system, const Setting& setting) : matrix_(system.matrix) {
    parameters_.set("verbosity", "none");
    parameters_.set("number of equations", system.unknownsPerNode);
    copySetting(setting, parameters_);
    addUserData(system, parameters_);
    parameters_.sublist("user data").remove("number of equations");
  }

  void setUp() override { cycle_ = MueLu::CreateTpetraPreconditioner(matrix_, parameters_); }

  int solve(const OneColumn& b, OneColumn& x, const SolveLimits& stop) override {
    return belosPass(KrylovMethod::cg, *matrix_, *cycle_)(b, x, {stop}).iterations;
  }

 private:
  Teuchos::RCP<Operator> matrix_;
  Teuchos::ParameterList parameters_;
  Teuchos::RCP<Operator> cycle_;
};

}  // namespace

std::unique_ptr<Peer> makeMueLu(const LinearSystem& system, const Setting& setting) {
  return std::make_unique<StockMueLu>(system, setting);
}

}  // namespace MueLuAMGe::Race
