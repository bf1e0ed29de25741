#include <cholmod.h>

#include "MueLuAMGe/Error.hpp"
#include "Peer.hpp"

namespace MueLuAMGe::Race {
namespace {

class Cholmod : public Peer {
 public:
  Cholmod(const CrsMatrix& source, const std::string& ordering) {
    cholmod_l_start(&common_);
    common_.print = 0;
    if (ordering != "default") {
      common_.nmethods = 1;
      common_.method[0].ordering = ordering == "amd" ? CHOLMOD_AMD : CHOLMOD_METIS;
    }
    // The rows of a symmetric matrix are its columns; CHOLMOD reads the upper triangle.
    const HostRows rows(source);
    matrix_ = cholmod_l_allocate_sparse(rows.size(), rows.size(), rows.values.size(), 1, 1, 1,
                                        CHOLMOD_REAL, &common_);
    std::copy(rows.starts.begin(), rows.starts.end(), static_cast<SuiteSparse_long*>(matrix_->p));
    std::copy(rows.columns.begin(), rows.columns.end(), static_cast<SuiteSparse_long*>(matrix_->i));
    std::copy(rows.values.begin(), rows.values.end(), static_cast<double*>(matrix_->x));
    cholmod_l_band_inplace(0, rows.size(), 1, matrix_, &common_);
  }
  ~Cholmod() override {
    cholmod_l_free_factor(&factor_, &common_);
    cholmod_l_free_sparse(&matrix_, &common_);
    cholmod_l_finish(&common_);
  }

  void setUp() override {
    factor_ = cholmod_l_analyze(matrix_, &common_);
    cholmod_l_factorize(matrix_, factor_, &common_);
    if (common_.status != CHOLMOD_OK) {
      throw InputError("CHOLMOD ended with status " + std::to_string(common_.status));
    }
  }

  int solve(const OneColumn& b, OneColumn& x, const SolveLimits& /*stop*/) override {
    const std::size_t n = matrix_->nrow;
    cholmod_dense* load = cholmod_l_allocate_dense(n, 1, n, CHOLMOD_REAL, &common_);
    std::copy_n(b.getData().get(), n, static_cast<double*>(load->x));
    cholmod_dense* solution = cholmod_l_solve(CHOLMOD_A, factor_, load, &common_);
    std::copy_n(static_cast<const double*>(solution->x), n, x.getDataNonConst().get());
    cholmod_l_free_dense(&solution, &common_);
    cholmod_l_free_dense(&load, &common_);
    return 1;
  }

 private:
  cholmod_common common_{};
  cholmod_sparse* matrix_ = nullptr;
  cholmod_factor* factor_ = nullptr;
};

}  // namespace

std::unique_ptr<Peer> makeCholmod(const LinearSystem& system, const Setting& setting) {
  if (system.matrix->getComm()->getSize() > 1) throw InputError("CHOLMOD runs on one rank");
  return std::make_unique<Cholmod>(*system.matrix, setting.at("ordering"));
}

}  // namespace MueLuAMGe::Race
