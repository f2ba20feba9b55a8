#include "daemon/service/poller.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"
#include "daemon/service/log.hpp"
#include "daemon/store/cursors.hpp"
#include "daemon/store/event_reader.hpp"
#include "daemon/store/source_edits.hpp"

namespace regroup {
namespace {

constexpr int polls_between_reconciliations = 12;
constexpr Seconds short_pause{5};
constexpr int most_short_pauses = 5;
// The rule of whole data allows this long for a round, or one poll interval if that is shorter.
constexpr Seconds oldest_shared_answer{60};

// Each clone is a host of its own, so that those which hang hold up no other.
std::string host_of(const Source& source) {
  return source.type == "git" ? source.origin
                              : Url::parse(source.server.url).value_or(Url{}).origin();
}

// How far back a first sync reads.
Instant floor_of(const Project& project, const Source& source, const SourceState& state,
                 Instant now, bool shares) {
  const Instant reach = now - std::chrono::ceil<std::chrono::seconds>(source.history);
  Instant floor = std::min(reach, project.start.value_or(reach));
  // The floor is part of some requests. So sources that share answers take a whole day, and once
  // they are synced their floor no longer depends on when they were added.
  if (shares) floor = std::chrono::floor<std::chrono::days>(floor);
  if (!shares || !state.synced) floor = std::min(floor, state.floor.value_or(floor));
  return std::max(Instant{}, floor);
}

}  // namespace

Poller::Poller(std::shared_ptr<const Config> config, Database& database, RateLimits& limits,
               const Environment& environment, const Waker& waker, bool once)
    : config_(std::move(config)),
      database_(&database),
      limits_(&limits),
      environment_(&environment),
      once_(once),
      origin_(environment.clock()),
      workers_(environment, waker) {
  std::map<std::string, std::size_t> group_by_key;
  for (std::size_t project = 0; project < config_->projects.size(); ++project) {
    const std::vector<Source>& sources = config_->projects[project].sources;
    for (std::size_t index = 0; index < sources.size(); ++index) {
      const Source& source = sources[index];
      std::size_t group = groups_.size();
      if (!source.server.url.empty()) {
        const std::string key = source.type + " " + source.rate_limit_key + " " + source.origin;
        group = group_by_key.try_emplace(key, group).first->second;
      }
      if (group == groups_.size()) groups_.emplace_back();
      groups_[group].polls.push_back(polls_.size());
      polls_.push_back({project, index, host_of(source), group});
    }
  }
}

// Rounds are compared for equality only, so a clock that jumps either way just begins another.
long long Poller::round_at(Moment now) const {
  return once_ ? 0 : std::llround(std::floor((now - origin_) / config_->poll_interval));
}

std::string Poller::name_of(const Poll& poll) const {
  const Project& project = config_->projects[poll.project];
  return project.name + ": source " + project.sources[poll.index].name;
}

void Poller::enqueue(Poll& poll, Moment now) {
  Group& group = groups_[poll.group];
  ++group.unfinished;
  // A poll takes no answer that was asked for before the poll came due.
  if (group.polls.size() > 1) {
    poll.reader = std::make_shared<SharedAnswers::Reader>(answers_->reader(poll.group));
    poll.reader->not_before = now;
  }
  poll.queued = true;
  queue_.add(poll.host, &poll - polls_.data());
}

// Polls still queued from the last round stay ahead, so a round that outlasts the interval starves
// nobody.
void Poller::start_due() {
  const Moment now = environment_->clock();
  if (const long long round = round_at(now); std::exchange(queued_round_, round) != round) {
    // A group's polls are queued together, so that its answers need to be kept only briefly.
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      forget_round(group);
      for (const std::size_t index : groups_[group].polls) {
        Poll& poll = polls_[index];
        if (!poll.queued && !poll.running && !poll.pause && poll.round != round) enqueue(poll, now);
      }
    }
  }
  for (; !paused_.empty() && !paused_.begin()->second->pause->holds(now);
       paused_.erase(paused_.begin()))
    enqueue(*paused_.begin()->second, now);
  while (const std::optional<HostQueue::Ticket> next = queue_.next()) begin(polls_[*next], now);
}

void Poller::forget_round(std::size_t group) {
  answers_->forget(group);
  groups_[group].open_faults = {};
}

std::shared_ptr<const std::set<std::string>> Poller::open_faults_of(Group& group) {
  if (group.open_faults) return group.open_faults;
  std::set<std::string> ids;
  for (const std::size_t index : group.polls) {
    const Poll& poll = polls_[index];
    const StoredProject stored = load_sources(*database_, config_->projects[poll.project]);
    ids.merge(open_fault_keys(*database_, stored.sources[poll.index].id));
  }
  return group.open_faults = std::make_shared<const std::set<std::string>>(std::move(ids));
}

void Poller::begin(Poll& poll, Moment now) {
  const Project& project = config_->projects[poll.project];
  const StoredProject stored = load_sources(*database_, project);
  const SourceState& state = stored.sources[poll.index];
  const Instant at = to_instant(now);
  const Instant floor = floor_of(project, source_of(poll), state, at, poll.reader != nullptr);
  poll.place = {stored.id, state, at};
  if (!state.synced) poll.place.former = former_sources(*database_, stored);
  poll.request = std::make_shared<PollRequest>(PollRequest{.floor = floor,
                                                           .step = source_of(poll).first_step(),
                                                           .after_restart = !poll.round,
                                                           .stop = workers_.stop_token(),
                                                           .shares = poll.reader != nullptr});
  load_poll_position(*database_, state.id, *poll.request);
  if (poll.polls_until_reconciling == 0)
    poll.request->open_faults = open_fault_keys(*database_, state.id);
  // Azure DevOps is the one tracker that is asked for the open faults by their ids.
  if (poll.reader && poll.request->reconciles() && source_of(poll).type == "azure_devops")
    poll.request->group_faults = open_faults_of(groups_[poll.group]);
  poll.pages = 0;
  poll.events = 0;
  poll.running = true;
  poll.queued = false;
  queue_.begin_next();
  if (!state.wait.holds(now)) return fetch(poll);
  poll.error = state.error;
  log(*environment_, Level::warning,
      fmt::format("{} waits until {}, as its server asked", name_of(poll),
                  format_time(to_instant(state.wait.until))));
  end(poll, state.wait.until - now);
}

void Poller::fetch(Poll& poll) {
  poll.request->now = environment_->now();
  const Source& source = source_of(poll);
  const Moment now = environment_->clock();
  if (const Wait pause = limits_->pause_of(source.rate_limit_key); pause.holds(now)) {
    const PollError error{
        "another source has met the rate limit of this token; polling resumes by itself",
        pause.until - now};
    // The failure goes through a worker like any result, so it is kept if the store fails
    // meanwhile.
    return workers_.start([this, &poll, error](Transport& /*unused*/) -> Workers::Continuation {
      return [this, &poll, error] { fail(poll, error); };
    });
  }
  if (poll.reader) {
    const auto age = std::chrono::floor<std::chrono::milliseconds>(
        std::min<Seconds>(oldest_shared_answer, config_->poll_interval));
    poll.reader->now = now;
    poll.reader->not_before = std::clamp<Moment>(poll.reader->not_before, now - age, now);
    // A cursor may take this time, so it must be no later than any answer that the page can get.
    poll.request->now = to_instant(poll.reader->not_before);
  }
  workers_.start([this, &poll, &source, keeps_source = config_, request = poll.request,
                  answers = answers_,
                  reader = poll.reader](Transport& network) -> Workers::Continuation {
    std::optional<SharedAnswers::Connection> shared;
    if (reader) shared.emplace(*answers, *reader, network);
    return [this, &poll, result = source.poll(shared ? *shared : network, *request)] {
      result ? receive(poll, *result) : fail(poll, result.error());
    };
  });
}

void Poller::receive(Poll& poll, const Page& page) {
  if (poll.reader) poll.place.oldest_shared_answer = poll.reader->oldest_taken;
  const std::optional<std::string> doubt = record_page(*database_, source_of(poll), poll.place,
                                                       *poll.request, page, environment_->clock());
  for (const std::string& note : page.new_notes)
    log(*environment_, Level::warning, name_of(poll) + ": " + note);
  if (page.pause) share_limit(poll, *page.pause);
  if (page.next && page.pause) {
    if (page.cursor != poll.request->cursor) poll.short_pauses = 0;  // It has made progress.
    return fail(
        poll, {"the server asks for a pause (rate limit); polling resumes by itself", page.pause});
  }
  if (page.next && poll.pages + 1 >= most_pages_in_a_poll) {
    return fail(
        poll,
        {fmt::format("stopped at the limit of {} pages in a poll; the next poll goes on from there",
                     grouped(most_pages_in_a_poll))});
  }
  ++poll.pages;
  poll.events += page.events.size();
  const bool first_sync = !poll.place.source.synced;
  if (page.next) {
    if (first_sync)
      show_progress(*environment_,
                    fmt::format("{}: syncing, {} read", name_of(poll),
                                counted(static_cast<long long>(poll.events), "event")));
    poll.request->advance(page);
    return fetch(poll);
  }
  if (doubt && doubt != poll.error)
    log(*environment_, Level::warning, name_of(poll) + ": " + *doubt);
  if (!doubt && (first_sync || !poll.error.empty()))
    log(*environment_, Level::info, name_of(poll) + (first_sync ? " is synced" : " answers again"));
  poll.error = doubt.value_or("");
  poll.short_pauses = 0;
  poll.polls_until_reconciling =
      (poll.request->reconciles() ? polls_between_reconciliations : poll.polls_until_reconciling) -
      1;
  end(poll, std::nullopt);
}

void Poller::fail(Poll& poll, const PollError& error) {
  record_failure(*database_, poll.place, error, environment_->clock());
  if (error.rate_limited && error.retry_after) share_limit(poll, *error.retry_after);
  if (error.message != poll.error)
    log(*environment_, Level::warning, name_of(poll) + ": " + error.message);
  poll.error = error.message;
  end(poll, error.retry_after);
}

void Poller::share_limit(const Poll& poll, Seconds pause) {
  const std::string& key = source_of(poll).rate_limit_key;
  if (!key.empty()) limits_->pause(key, pause, environment_->clock());
}

void Poller::end(Poll& poll, std::optional<Seconds> pause) {
  const Moment now = environment_->clock();
  poll.pause.reset();
  // A server that keeps asking for short pauses is left alone until the next round.
  if (pause && (*pause <= short_pause ? ++poll.short_pauses <= most_short_pauses : !once_))
    poll.pause = Wait::of(std::max(*pause, Seconds{0.1}), now);
  poll.round = round_at(now);
  poll.request = {};
  poll.reader = {};
  if (--groups_[poll.group].unfinished == 0) forget_round(poll.group);
  poll.running = false;
  queue_.end_one(poll.host);
  if (poll.pause) paused_.emplace(poll.pause->until, &poll);
  polled_.push_back(poll.project);
}

bool Poller::is_reading(std::size_t project) const {
  auto poll = std::partition_point(polls_.begin(), polls_.end(),
                                   [&](const Poll& other) { return other.project < project; });
  for (; poll != polls_.end() && poll->project == project; ++poll) {
    if (poll->running || !poll->round || (once_ && poll->pause)) return true;
  }
  return false;
}

std::optional<Moment> Poller::next_due() const {
  const Moment now = environment_->clock();
  std::optional<Moment> next;
  if (!once_)
    next = origin_ + std::chrono::ceil<std::chrono::milliseconds>((round_at(now) + 1) *
                                                                  config_->poll_interval);
  if (!paused_.empty()) next = std::min(next.value_or(Moment::max()), paused_.begin()->first);
  return next;
}

int Poller::failing() const {
  return static_cast<int>(std::count_if(polls_.begin(), polls_.end(),
                                        [](const Poll& poll) { return !poll.error.empty(); }));
}

}  // namespace regroup
