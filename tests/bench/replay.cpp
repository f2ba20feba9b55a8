#include "daemon/advisor/replay.hpp"

#include <benchmark/benchmark.h>

#include "tests/support/fixtures.hpp"

namespace regroup {
namespace {

// The history, lived through `times` times in a row.
History repeated(const History& once, std::int64_t times) {
  const auto length = *once.last_event() - *once.first_event() + std::chrono::hours{1};
  History all;
  for (std::int64_t turn = 0; turn < times; ++turn) {
    for (const History::Release& release : once.releases)
      all.releases.push_back({release.at + turn * length});
    for (History::Fault fault : once.faults) {
      fault.opened += turn * length;
      if (fault.closed) *fault.closed += turn * length;
      all.faults.push_back(fault);
    }
  }
  return all;
}

void replay_neovim(benchmark::State& state) {
  const std::filesystem::path file = shared_path("histories/neovim.csv");
  if (!exists(file)) return state.SkipWithError("needs the real data in ../shared/histories");
  const History history = repeated(history_from(file), state.range(0));
  const Project project = project_from("team_size: 10");
  while (state.KeepRunning()) benchmark::DoNotOptimize(replay(project, history, {}));
}

BENCHMARK(replay_neovim)->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace regroup
