#include "daemon/service/scheduler.hpp"

#include <fmt/format.h>

#include <utility>

#include "daemon/decisions/judgement.hpp"
#include "daemon/service/log.hpp"

namespace regroup {
namespace {

constexpr Seconds patience_with_other_sources{5};

}  // namespace

Scheduler::Scheduler(const Config& config, Database& database, const Environment& environment,
                     bool once)
    : config_(&config),
      database_(&database),
      environment_(&environment),
      once_(once),
      slots_(config.projects.size()) {
  for (const Project& project : config.projects) unjudged_.insert(project.name);
  if (once) return;
  for (Slot& slot : slots_)
    slot.patience = Wait::of(patience_with_other_sources, environment.clock());
}

bool Scheduler::judge_due(Poller& poller) {
  const Moment now = environment_->clock();
  for (const std::size_t index : poller.take_polled()) {
    slots_[index].wanted = true;
    if (!slots_[index].patience && !once_)
      slots_[index].patience = Wait::of(patience_with_other_sources, now);
  }
  const auto version = database_->value<std::int64_t>("PRAGMA data_version");
  const bool others_wrote = std::exchange(data_version_, version) != version;
  for (Slot& slot : slots_) slot.wanted |= others_wrote || (slot.timer && !slot.timer->holds(now));

  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds{1};
  has_more_ = false;
  for (std::size_t looked_at = 0; looked_at < slots_.size(); ++looked_at) {
    const std::size_t index = std::exchange(next_turn_, (next_turn_ + 1) % slots_.size());
    const Slot& slot = slots_[index];
    if (!slot.wanted || (poller.is_reading(index) && (!slot.patience || slot.patience->holds(now))))
      continue;
    has_more_ =
        judge(index, poller.is_reading(index)) || std::chrono::steady_clock::now() > deadline;
    if (has_more_) break;
  }
  return std::exchange(outbox_changed_, false) || others_wrote;
}

void Scheduler::reconsider(const std::string& project) {
  if (const Project* found = config_->find_project(project))
    slots_[found - config_->projects.data()].wanted = true;
  outbox_changed_ = true;
}

bool Scheduler::judge(std::size_t index, bool being_polled) {
  const Project& project = config_->projects[index];
  const Instant now = environment_->now();
  const Judgement judgement = judge_if_changed(*database_, *config_, project, now, being_polled);
  slots_[index] = {.wanted = false};
  if (judgement.again_at && !once_) slots_[index].timer = {now, *judgement.again_at};
  for (const Message& message : judgement.messages) {
    log(*environment_, Level::notice,
        fmt::format("{}: {}{}", project.name, message.own_line(),
                    project.notify.empty() ? " (sent to nobody: notify names no channel)" : ""));
  }
  outbox_changed_ |= unjudged_.erase(project.name) > 0 || !judgement.messages.empty();
  return !judgement.messages.empty();
}

}  // namespace regroup
