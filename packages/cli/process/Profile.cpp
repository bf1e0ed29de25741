#include "cli/process/Profile.hpp"

#include <Kokkos_Core.hpp>
#include <Kokkos_Timer.hpp>
#include <algorithm>
#include <string_view>

namespace MueLuAMGe::Cli {
namespace {

namespace Tools = Kokkos::Tools::Experimental;

// Kokkos' callbacks carry no state of their own.
struct Stopwatch {
  std::vector<Phase> phases;
  std::vector<std::size_t> open;
  int kernels = 0;
  Kokkos::Timer timer;

  void book() {
    const double seconds = timer.seconds();
    timer.reset();
    phases[open.back()].seconds += seconds;
    if (kernels == 0) phases[open.back()].serialSeconds += seconds;
  }
};

Stopwatch& stopwatch() {
  static Stopwatch one;
  return one;
}

/// Trilinos' own regions count towards the one that they are in.
void enterRegion(const char* label) {
  constexpr std::string_view kOurs = "MueLuAMGe::";
  Stopwatch& watch = stopwatch();
  watch.book();
  watch.open.push_back(watch.open.back());
  if (std::string_view(label).substr(0, kOurs.size()) != kOurs) return;
  const char* name = label + kOurs.size();
  const auto known = std::find_if(watch.phases.begin(), watch.phases.end(),
                                  [&](const Phase& phase) { return phase.name == name; });
  watch.open.back() = known - watch.phases.begin();
  if (known == watch.phases.end()) watch.phases.push_back({name});
}

void leaveRegion() {
  stopwatch().book();
  if (stopwatch().open.size() > 1) stopwatch().open.pop_back();
}

template <int Step, class... Arguments>
void countKernels(Arguments... /*unused*/) {
  stopwatch().book();
  stopwatch().kernels += Step;
}

}  // namespace

Profile::Profile(const char* rest) {
  stopwatch().phases = {{rest}};
  stopwatch().open = {0};
  stopwatch().timer.reset();
  Tools::set_push_region_callback(enterRegion);
  Tools::set_pop_region_callback(leaveRegion);
  Tools::set_begin_parallel_for_callback(countKernels<1>);
  Tools::set_begin_parallel_reduce_callback(countKernels<1>);
  Tools::set_begin_parallel_scan_callback(countKernels<1>);
  Tools::set_begin_deep_copy_callback(countKernels<1>);
  Tools::set_end_parallel_for_callback(countKernels<-1>);
  Tools::set_end_parallel_reduce_callback(countKernels<-1>);
  Tools::set_end_parallel_scan_callback(countKernels<-1>);
  Tools::set_end_deep_copy_callback(countKernels<-1>);
}

Profile::~Profile() { Tools::set_callbacks({}); }

std::vector<Phase> Profile::phases() {
  stopwatch().book();
  return stopwatch().phases;
}

}  // namespace MueLuAMGe::Cli
