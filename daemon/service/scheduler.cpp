#include "daemon/service/scheduler.hpp"

#include <fmt/format.h>

#include <utility>

#include "daemon/decisions/evaluation.hpp"
#include "daemon/service/log.hpp"

namespace regroup {
namespace {

constexpr Seconds grace_for_slow_sources{5};

}  // namespace

Scheduler::Scheduler(const Config& config, Database& database, const Environment& environment,
                     bool once)
    : config_(&config),
      database_(&database),
      environment_(&environment),
      once_(once),
      slots_(config.projects.size()) {
  for (const Project& project : config.projects) not_yet_evaluated_.insert(project.name);
  for (std::size_t index = 0; index < slots_.size(); ++index) look_at(index);
}

void Scheduler::look_at(std::size_t index) {
  if (!std::exchange(slots_[index].queued, true)) queue_.push_back(index);
}

void Scheduler::want(std::size_t index) {
  slots_[index].wanted = true;
  look_at(index);
}

void Scheduler::ring_alarms(Moment now) {
  // A clock that is set back ends waits too.
  const bool set_back = now < std::exchange(last_look_, now);
  for (auto alarm = alarms_.begin(); alarm != alarms_.end() && (set_back || alarm->first <= now);
       alarm = alarms_.erase(alarm))
    look_at(alarm->second);
}

bool Scheduler::evaluate_due(Poller& poller) {
  const Moment now = environment_->clock();
  for (const std::size_t index : poller.take_polled()) want(index);
  const auto version = database_->value<std::int64_t>("PRAGMA data_version");
  const bool others_wrote = std::exchange(data_version_, version) != version;
  for (std::size_t index = 0; others_wrote && index < slots_.size(); ++index) want(index);
  ring_alarms(now);

  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds{1};
  has_more_ = false;
  while (!queue_.empty() && !has_more_) {
    // It goes to the back first, so that a project whose evaluation throws holds up no other.
    const std::size_t index = queue_.front();
    queue_.pop_front();
    queue_.push_back(index);
    Slot& slot = slots_[index];
    slot.wanted |= slot.timer && !slot.timer->holds(now);
    const bool reading = poller.is_reading(index);
    if (slot.wanted && !slot.grace && !once_) slot.grace = Wait::of(grace_for_slow_sources, now);
    if (slot.wanted && (!reading || (slot.grace && !slot.grace->holds(now))))
      has_more_ = evaluate(index, reading) || std::chrono::steady_clock::now() > deadline;
    if (const std::optional<Wait>& wait = slot.wanted ? slot.grace : slot.timer)
      alarms_.emplace(wait->until, index);
    slot.queued = false;
    queue_.pop_back();
  }
  return std::exchange(outbox_changed_, false) || others_wrote;
}

void Scheduler::reconsider(const std::string& project) {
  if (const Project* found = config_->find_project(project)) want(found - config_->projects.data());
  outbox_changed_ = true;
}

bool Scheduler::evaluate(std::size_t index, bool being_polled) {
  const Project& project = config_->projects[index];
  const Instant now = environment_->now();
  const Evaluation evaluation =
      evaluate_if_changed(*database_, *config_, project, now, being_polled);
  slots_[index] = {.wanted = false};
  if (evaluation.again_at && !once_) slots_[index].timer = {now, *evaluation.again_at};
  has_failed_ |= evaluation.error.has_value();
  if (evaluation.error_is_new || (evaluation.error && !has_evaluated(project.name)))
    log(*environment_, Level::error,
        fmt::format("{} cannot be evaluated: {}", project.name, *evaluation.error));
  for (const Message& message : evaluation.messages) {
    log(*environment_, Level::notice,
        fmt::format("{}: {}{}", project.name, message.own_line(),
                    project.notify.empty() ? " (sent to nobody: notify names no channel)" : ""));
  }
  outbox_changed_ |= not_yet_evaluated_.erase(project.name) > 0 || !evaluation.messages.empty();
  return !evaluation.messages.empty();
}

}  // namespace regroup
