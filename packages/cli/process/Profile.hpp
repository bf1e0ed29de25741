#pragma once

#include <string>
#include <vector>

namespace MueLuAMGe::Cli {

/// The time in a Kokkos profiling region, without that in regions within it.
struct Phase {
  std::string name;
  double seconds = 0;
  double serialSeconds = 0;  ///< outside Kokkos' kernels and copies, and so on one host thread
};

/// Times this rank's regions while it lasts. It takes the place of any other Kokkos tool.
class Profile {
 public:
  /// `rest` names the time outside all regions.
  explicit Profile(const char* rest);
  Profile(const Profile&) = delete;
  Profile& operator=(const Profile&) = delete;
  ~Profile();

  /// In the order of their first start.
  std::vector<Phase> phases();
};

}  // namespace MueLuAMGe::Cli
