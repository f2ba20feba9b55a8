#pragma once

#include <gmock/gmock.h>

#include <atomic>
#include <string>
#include <vector>

#include "connectors/base/json.hpp"
#include "tests/support/fake_network.hpp"
#include "tests/support/fixtures.hpp"

namespace regroup {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::SizeIs;
using Words = std::vector<std::string>;

struct Printed {
  int status = 0;
  std::string out;
  std::string err;

  // Both streams, with wrapped lines joined again.
  [[nodiscard]] std::string said() const;
};

// A user's folder, in which the real commands run on a clock and a network that the test controls.
class Workspace : public TempDir {
 public:
  // 9 a.m. UTC on a Monday.
  static constexpr const char* monday = "2026-03-02T09:00:00Z";
  // Settings under which the threshold is √(2·K·a/h) = 10, within rounding.
  static constexpr const char* threshold_of_ten = "team_size: 10, fault_growth: {per_week: 1.249}";

  Workspace();

  // One project, "app", that notifies the webhook "hook". `project` is the inside of its flow map.
  void configure(const std::string& project, const std::string& more = "");
  Printed run(Words arguments, const std::string& typed = "",
              const std::function<Seconds(Seconds, int)>& shorten_wait = {});
  // Runs a command that must succeed, with --json.
  JsonView json(Words arguments);
  JsonView status() { return json({"status", "app"}); }
  void import_rows(const std::string& rows);
  // Imports that many new faults, opened now, and runs one round.
  void add_faults(int count);
  // Closes the oldest of those that are open, and runs one round.
  void close_faults(int count);
  Printed round() { return run({"run", "--once"}); }

  [[nodiscard]] Instant now() const { return to_instant(clock_.load()); }
  void pass(Seconds time) {
    clock_ = clock_.load() + std::chrono::ceil<std::chrono::milliseconds>(time);
  }
  [[nodiscard]] std::vector<JsonView> posts(const std::string& host = "hook.test") const;
  [[nodiscard]] Words events(const std::string& host = "hook.test") const;

  FakeNetwork network;

 private:
  std::atomic<Moment> clock_;
  std::vector<Instant> opened_;
  std::size_t closed_ = 0;
};

}  // namespace regroup
