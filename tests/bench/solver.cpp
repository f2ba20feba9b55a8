#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <cmath>

#include "policy/rolling.hpp"
#include "policy/thresholds.hpp"
#include "tests/support/fixtures.hpp"
#include "tests/support/plain_solver.hpp"

namespace regroup {
namespace {

using namespace policy;

Gaps gaps_named(const std::string& name) {
  if (name == "poisson") return poisson_gaps(Hours{5});
  if (name == "pert") return pert_gaps(Hours{2}, Hours{8.7}, Hours{15.4});
  Random random(1);
  std::vector<Hours> observed(1000);
  for (Hours& gap : observed) gap = Hours{std::gamma_distribution(0.5, 10.0)(random)};
  return empirical_gaps(observed);
}

Model model_of(int releases, const char* gaps, double comprehension, bool timed) {
  Model model = paper_model(releases);
  model.costs.comprehension = comprehension;
  model.phases = {{gaps_named(gaps)}};
  if (timed)
    model.phases.insert(model.phases.end(), {{poisson_gaps(Hours{15}), 0, Hours{400}},
                                             {gaps_named(gaps), 0, Hours{700}}});
  return model;
}

void solver_decision(benchmark::State& state, int releases, const char* gaps, bool timed) {
  const Model model = model_of(releases, gaps, 0.02, timed);
  while (state.KeepRunning()) state.counters["error"] = solve_decision(model, {}).threshold_error;
}

void solver(benchmark::State& state, int releases, const char* gaps, double comprehension,
            bool timed) {
  const Model model = model_of(releases, gaps, comprehension, timed);
  while (state.KeepRunning()) state.counters["error"] = solve_policy(model).threshold_error;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

void solver_rolling(benchmark::State& state, const char* gaps) {
  Model model = paper_model({});
  model.phases = {{gaps_named(gaps)}};
  while (state.KeepRunning()) benchmark::DoNotOptimize(solve_rolling(model));
}

// On the cheapest grid of a ladder that gives thresholds to 1e-3 and the cost to 1e-4.
void solver_plain_quadrature(benchmark::State& state) {
  const Model model = paper_model();
  const Policy exact = solve_policy_on_grid(model, 4096);
  const auto is_accurate = [&](int cells, int nodes) {
    const PlainSolution plain = solve_plainly(model, cells, nodes);
    bool close = std::abs(plain.cost / exact.cost_going_on - 1) < 1e-4;
    for (int release = 1; release < 200; ++release)
      close =
          close && std::abs(plain.thresholds[release - 1] / exact.threshold(release) - 1) < 1e-3;
    return close;
  };
  static const std::pair<int, int> grid = [&] {
    for (int work = 5000;; work += work / 4) {
      for (const int nodes : {16, 24, 32, 48, 64, 96, 128}) {
        if (is_accurate(work / nodes, nodes)) return std::pair{work / nodes, nodes};
      }
    }
  }();
  while (state.KeepRunning())
    benchmark::DoNotOptimize(solve_plainly(model, grid.first, grid.second));
  state.counters["cells"] = grid.first;
  state.counters["nodes"] = grid.second;
}

BENCHMARK_CAPTURE(solver, 200_poisson, 200, "poisson", 0, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver, 200_poisson_custom, 200, "poisson", 0.02, false)
    ->Unit(benchmark::kMillisecond);
BENCHMARK(solver_plain_quadrature)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver, 200_pert, 200, "pert", 0.02, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver, 200_empirical, 200, "empirical", 0.02, false)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver_rolling, poisson, "poisson")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver_rolling, pert, "pert")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver_rolling, empirical, "empirical")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver, 10000_poisson, 10'000, "poisson", 0.02, false)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver, 10000_pert, 10'000, "pert", 0.02, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver, 200_poisson_by_time, 200, "poisson", 0.02, true)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver, 200_pert_by_time, 200, "pert", 0.02, true)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver_decision, 10000_poisson, 10'000, "poisson", false)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver_decision, 10000_pert, 10'000, "pert", false)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver_decision, 200_poisson_by_time, 200, "poisson", true)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(solver_decision, 200_pert_by_time, 200, "pert", true)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace regroup
