#include "daemon/web/page_cache.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "daemon/store/event_reader.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/outbox.hpp"
#include "daemon/store/snapshot.hpp"
#include "daemon/store/stored_form.hpp"
#include "daemon/web/project_page.hpp"

namespace regroup {

// A version of a page's data: cheap to read, and different whenever the data changes.
struct PageStamp {
  std::string history;  // The version of the replay's inputs.
  std::string details;

  bool operator==(const PageStamp&) const = default;
};

struct MadePage {
  std::shared_ptr<const std::string> html;
  PageStamp stamp;
  Wait life;
};

namespace {

using std::chrono::steady_clock;

constexpr std::size_t most_pages = 16;
constexpr std::chrono::milliseconds patience_with_replay{250};
constexpr std::chrono::minutes page_life{1};  // For what changes with the time alone, such as ages.

PageStamp stamp_of(Database& database, const Config& config, const Project& project, Instant now) {
  const Transaction transaction(database, Transaction::Kind::read);
  const StoredProject stored = load_project(database, project);
  const History outline = outline_history(project, stored, config.poll_interval, now);
  PageStamp stamp{
      fmt::format("{} {} {}", static_cast<long long>(stored.revision), outline.modules.value_or(0),
                  load_past_calls(database, stored.id).size()),
      fmt::format("{} {} {} {}", outline.stale, outline.synced,
                  load_answers(database, stored.id).size(), to_stored_text(stored.state))};
  for (const SourceState& source : stored.sources) stamp.details += "\n" + source.error;
  for (const Delivery& delivery : load_deliveries(database, stored.id))
    stamp.details += fmt::format(" {}{}", name_of(delivery.state), delivery.attempts);
  return stamp;
}

}  // namespace

struct PageCache::Entry {
  std::shared_ptr<const Config> config;
  const Project* project = nullptr;
  std::stop_source abandoned;

  std::mutex mutex;  // Guards the other fields. Held while a page is made, so it is made once.
  std::condition_variable replay_arrived;
  std::string ordered_for;
  steady_clock::time_point patience_ends;
  bool awaits_replay = false;
  std::optional<Replay> replayed;  // The previous replay is shown until a new one is ready.
  MadePage page;

  [[nodiscard]] MadePage make(Database& database, PageStamp stamp, Moment now,
                              const std::optional<Replay>& replay, bool awaited) const {
    return {std::make_shared<const std::string>(
                project_page(database, *config, *project, to_instant(now), replay, awaited)),
            std::move(stamp), Wait::of(page_life, now)};
  }
};

std::shared_ptr<const std::string> PageCache::page(Database& database,
                                                   const std::shared_ptr<const Config>& config,
                                                   const Project& project) {
  const std::shared_ptr<Entry> entry = entry_for(config, project);
  std::unique_lock lock(entry->mutex);
  const Moment now = clock_();
  PageStamp stamp = stamp_of(database, *config, project, to_instant(now));
  if (std::exchange(entry->ordered_for, stamp.history) != stamp.history) {
    entry->awaits_replay = true;
    entry->patience_ends = steady_clock::now() + patience_with_replay;
    order_replay(entry);
  }
  entry->replay_arrived.wait_until(lock, entry->patience_ends,
                                   [&] { return !entry->awaits_replay; });
  if (entry->page.stamp != stamp || !entry->page.life.holds(now))
    entry->page =
        entry->make(database, std::move(stamp), now, entry->replayed, entry->awaits_replay);
  return entry->page.html;
}

void PageCache::forget() {
  const std::scoped_lock lock(mutex_);
  for (const std::shared_ptr<Entry>& entry : entries_) entry->abandoned.request_stop();
  entries_.clear();
  orders_.clear();
}

std::shared_ptr<PageCache::Entry> PageCache::entry_for(const std::shared_ptr<const Config>& config,
                                                       const Project& project) {
  const std::scoped_lock lock(mutex_);
  const auto found = std::find_if(entries_.begin(), entries_.end(),
                                  [&](const auto& entry) { return entry->project == &project; });
  if (found != entries_.end()) {
    entries_.splice(entries_.begin(), entries_, found);
    return entries_.front();
  }
  if (entries_.size() == most_pages) {
    entries_.back()->abandoned.request_stop();
    std::erase(orders_, entries_.back());
    entries_.pop_back();
  }
  const std::shared_ptr<Entry>& entry = entries_.emplace_front(std::make_shared<Entry>());
  entry->config = config;
  entry->project = &project;
  return entry;
}

void PageCache::order_replay(const std::shared_ptr<Entry>& entry) {
  const std::scoped_lock lock(mutex_);
  if (std::find(orders_.begin(), orders_.end(), entry) == orders_.end()) orders_.push_back(entry);
  if (!worker_.joinable())
    worker_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
  ordered_.notify_one();
}

void PageCache::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (ordered_.wait(lock, stop, [this] { return !orders_.empty(); })) {
    const std::shared_ptr<Entry> entry = std::move(orders_.front());
    orders_.pop_front();
    lock.unlock();
    replay_for(*entry);
    entry->replay_arrived.notify_all();
    lock.lock();
  }
}

// Finishes a replay even if the project changes meanwhile, or a busy project would never get a
// replay.
void PageCache::replay_for(Entry& entry) try {
  const Config& config = *entry.config;
  const Project& project = *entry.project;
  Database database = open_for_reading(config.database);
  const Moment began = clock_();
  Transaction transaction(database, Transaction::Kind::read);
  PageStamp stamp = stamp_of(database, config, project, to_instant(began));
  const History history = load_snapshot(database, config, project, to_instant(began)).history;
  transaction.commit();
  std::optional<Replay> replayed = replay_for_page(project, history, entry.abandoned.get_token());
  if (entry.abandoned.stop_requested()) return;
  MadePage page = entry.make(database, std::move(stamp), clock_(), replayed, false);
  const std::scoped_lock lock(entry.mutex);
  entry.awaits_replay = entry.ordered_for != page.stamp.history;
  entry.replayed = std::move(replayed);
  entry.page = std::move(page);
} catch (const std::exception& error) {
  log_error_(fmt::format("the replay of {} failed: {}", entry.project->name, error.what()));
  const std::scoped_lock lock(entry.mutex);
  entry.ordered_for.clear();
  entry.awaits_replay = false;
}

}  // namespace regroup
