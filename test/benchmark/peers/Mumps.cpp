#include <dmumps_c.h>

#include <map>

#include "MueLuAMGe/Error.hpp"
#include "Peer.hpp"

namespace MueLuAMGe::Race {
namespace {

class Mumps : public Peer {
 public:
  Mumps(const CrsMatrix& source, const std::string& ordering) {
    const std::map<std::string, int> orderings{
        {"amd", 0}, {"amf", 2}, {"scotch", 3}, {"default", 7}};
    const int chosen = orderings.at(ordering);
    const HostRows rows(source);
    for (int row = 0; row < rows.size(); ++row) {
      for (int k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
        if (rows.columns[k] > row) continue;
        rows_.push_back(row + 1);
        columns_.push_back(rows.columns[k] + 1);
        values_.push_back(rows.values[k]);
      }
    }
    solver_.comm_fortran = MPI_Comm_c2f(MPI_COMM_SELF);
    solver_.par = 1;
    solver_.sym = 2;  // symmetric, with pivoting
    run(kStart);
    control(kPrintLevel) = 0;
    control(kStatisticsStream) = 0;
    control(kOrdering) = chosen;
    solver_.n = rows.size();
    solver_.nnz = static_cast<MUMPS_INT8>(values_.size());
    solver_.irn = rows_.data();
    solver_.jcn = columns_.data();
    solver_.a = values_.data();
  }
  ~Mumps() override {
    solver_.job = kEnd;
    dmumps_c(&solver_);
  }

  void setUp() override {
    control(kSparePercent) = 100;  // for delayed pivots; memory that stays unused costs no time
    run(kAnalyzeAndFactor);
  }

  int solve(const OneColumn& b, OneColumn& x, const SolveLimits& /*stop*/) override {
    x.assign(b);
    const auto values = x.getDataNonConst();
    solver_.rhs = values.get();
    run(kSolve);
    return 1;
  }

 private:
  enum Job { kEnd = -2, kStart = -1, kSolve = 3, kAnalyzeAndFactor = 4 };
  enum Control { kStatisticsStream = 3, kPrintLevel = 4, kOrdering = 7, kSparePercent = 14 };

  MUMPS_INT& control(Control number) { return solver_.icntl[number - 1]; }

  void run(Job job) {
    solver_.job = job;
    dmumps_c(&solver_);
    if (solver_.infog[0] < 0)
      throw InputError("MUMPS ended with status " + std::to_string(solver_.infog[0]));
  }

  DMUMPS_STRUC_C solver_{};
  std::vector<MUMPS_INT> rows_;
  std::vector<MUMPS_INT> columns_;
  std::vector<double> values_;
};

}  // namespace

std::unique_ptr<Peer> makeMumps(const LinearSystem& system, const Setting& setting) {
  if (system.matrix->getComm()->getSize() > 1) throw InputError("MUMPS is run on one rank");
  return std::make_unique<Mumps>(*system.matrix, setting.at("ordering"));
}

}  // namespace MueLuAMGe::Race
