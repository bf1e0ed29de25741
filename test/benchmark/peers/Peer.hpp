#pragma once

// The solvers that the race compares with. Each is judged by the test of solve(), as ours is.

#include <memory>
#include <nlohmann/json.hpp>
#include <numeric>

#include "MueLuAMGe/Solve.hpp"
#include "cycle/Columns.hpp"
#include "parallel/Communicator.hpp"
#include "problem/Assembly.hpp"

namespace MueLuAMGe::Race {

using Setting = nlohmann::json;

/// Making a peer copies the matrix into its format. That is not timed, since the peer's users
/// would assemble into that format.
class Peer {
 public:
  virtual ~Peer() = default;
  virtual void setUp() = 0;
  /// As an OwnSolver does.
  virtual int solve(const OneColumn& b, OneColumn& x, const SolveLimits& stop) = 0;
};

/// Stock smoothed aggregation under Belos' CG. The setting is a MueLu list in the easy syntax.
std::unique_ptr<Peer> makeMueLu(const LinearSystem& system, const Setting& setting);

/// hypre's BoomerAMG under its own CG. The setting has "strength", "aggressive levels" and
/// "system" ("scalar", "unknowns" or "rigid bodies").
std::unique_ptr<Peer> makeBoomerAmg(const LinearSystem& system, const Setting& setting);

/// PETSc's GAMG under its own CG. The setting has "options", as on PETSc's command line.
std::unique_ptr<Peer> makeGamg(const LinearSystem& system, const Setting& setting);

/// SuiteSparse's Cholesky factorization, on one rank. The setting has "ordering" ("default", "amd"
/// or "metis").
std::unique_ptr<Peer> makeCholmod(const LinearSystem& system, const Setting& setting);

/// MUMPS' symmetric indefinite factorization, on one rank. The setting has "ordering" ("default",
/// "amd", "amf" or "scotch").
std::unique_ptr<Peer> makeMumps(const LinearSystem& system, const Setting& setting);

/// This rank's rows on the host, without the entries that are zero.
struct HostRows {
  explicit HostRows(const CrsMatrix& matrix) {
    const auto local = matrix.getLocalMatrixHost();
    for (int row = 0; row < local.numRows(); ++row) {
      for (auto k = local.graph.row_map(row); k < local.graph.row_map(row + 1); ++k) {
        if (local.values(k) == 0) continue;
        columns.push_back(local.graph.entries(k));
        values.push_back(local.values(k));
      }
      starts.push_back(static_cast<int>(columns.size()));
    }
  }
  int size() const { return static_cast<int>(starts.size()) - 1; }

  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
};

/// hypre and PETSc number the rows rank after rank.
template <class Index>
struct ContiguousNumbering {
  explicit ContiguousNumbering(const CrsMatrix& matrix)
      : rows(OneColumn(matrix.getRowMap()).getLocalLength()) {
    const Communicator comm(MPI_COMM_WORLD);
    first = static_cast<Index>(comm.sumBefore(static_cast<long long>(rows.size())));
    last = first + static_cast<Index>(rows.size()) - 1;
    std::iota(rows.begin(), rows.end(), first);

    OneColumn ofRows(matrix.getRowMap());
    std::copy(rows.begin(), rows.end(), ofRows.getDataNonConst().begin());
    OneColumn ofColumns(matrix.getColMap());
    ofColumns.doImport(ofRows, Tpetra::Import<>(matrix.getRowMap(), matrix.getColMap()),
                       Tpetra::INSERT);
    for (const double id : ofColumns.getData()) columns.push_back(static_cast<Index>(id));
  }

  std::vector<Index> rows;
  std::vector<Index> columns;
  Index first = 0;
  Index last = 0;
};

}  // namespace MueLuAMGe::Race
