#include "daemon/service/service.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "daemon/decisions/rooms.hpp"
#include "daemon/service/answer_desk.hpp"
#include "daemon/service/courier.hpp"
#include "daemon/service/log.hpp"
#include "daemon/service/post_keeper.hpp"
#include "daemon/service/push_intake.hpp"
#include "daemon/service/scheduler.hpp"
#include "daemon/service/systemd.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/source_edits.hpp"
#include "daemon/web/server.hpp"

namespace regroup {
namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;

constexpr milliseconds tick{1000};
constexpr milliseconds grace_for_deliveries{3000};

milliseconds heartbeat_interval() {
  return std::min(tick,
                  std::chrono::floor<milliseconds>(watchdog_timeout().value_or(4 * tick) / 4));
}

class Service {
 public:
  Service(Config config, const Environment& environment, bool once)
      : environment_(environment),
        once_(once),
        lock_(lock_for_daemon(config.database)),
        database_(open_for_writing(config.database)),
        limits_(database_),
        courier_(database_, limits_, environment, waker_, once),
        keeper_(database_, limits_, environment, waker_, once) {
    adopt(std::move(config));
    if (!config_->listen || once) return;
    web_ = std::make_unique<WebServer>(
        config_, WebServer::Needs{environment.clock,
                                  [&environment](std::string_view text) {
                                    log(environment, Level::error, text);
                                  },
                                  [this](const std::string& project, const Answer& answer) {
                                    LinkResult result{};
                                    return desk_.hand_in([&] { result = take(project, answer); })
                                               ? result
                                               : LinkResult::busy;
                                  },
                                  std::bind_front(&PushIntake::take, &intake_)});
  }
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;
  ~Service() { desk_.close(); }

  bool run_once() {
    while (true) {
      work();
      const bool busy = requests_under_way() > 0 || scheduler_->has_more();
      std::optional<Moment> resume = poller_->next_due();
      if (const auto paced = courier_.next_paced())
        resume = std::min(resume.value_or(*paced), *paced);
      if (!busy && !resume)
        return poller_->failing() == 0 && !courier_.has_failed() && !scheduler_->has_failed();
      if (!busy) environment_.sleep(*resume - environment_.clock());
      if (waker_.wait(busy ? time_to_wait() : milliseconds{0}) == Waker::Request::stop) {
        stop();
        return false;
      }
    }
  }

  void run() {
    database_.wait_for_locks(std::chrono::seconds{2});
    log(environment_, Level::info,
        fmt::format("regroup {} watches {} in {}", REGROUP_VERSION,
                    counted(static_cast<long long>(config_->projects.size()), "project"),
                    config_->database.string()));
    notify_systemd("READY=1\nSTATUS=" + status_line());
    for (auto request = Waker::Request::none; request != Waker::Request::stop; request = wait()) {
      if (request == Waker::Request::reload) reload();
      work_despite_store();
      beat();
    }
    stop();
    log(environment_, Level::info, "stopped");
  }

 private:
  void adopt(Config loaded) {
    if (loaded.answer_links) loaded.answer_key = answer_key_beside(loaded.database);
    auto config = std::make_shared<const Config>(std::move(loaded));
    Transaction transaction(database_, Transaction::Kind::repeatable);
    for (const Project& project : config->projects) adopt_sources(database_, project);
    follow_channels(database_, *config, environment_.now());
    transaction.commit();
    poller_.emplace(config, database_, limits_, environment_, waker_, once_);
    scheduler_.emplace(*config, database_, environment_, once_);
    courier_.configure(config);
    keeper_.configure(config);
    if (web_) web_->configure(config);
    note_settings_in_force(lock_, config->version);
    config_ = std::move(config);
  }

  void reload() {
    notify_systemd("RELOADING=1");
    reload_failed_ = true;
    try {
      Config config = load_config(config_->file, {.for_service = true});
      const auto address = [](const Config& any) {
        return any.listen ? fmt::format("{} {}", any.listen->host, any.listen->port) : "";
      };
      if (config.database != config_->database || address(config) != address(*config_)) {
        throw InputError(config_->file.string() +
                         ": database and listen change only with a restart");
      }
      adopt(std::move(config));
      reload_failed_ = false;
      log(environment_, Level::info, "reloaded " + config_->file.string());
    } catch (const std::runtime_error& error) {
      log(environment_, Level::error,
          fmt::format("not reloaded, and the running configuration stays in force: {}",
                      error.what()));
    }
    if (web_) web_->report_reload(!reload_failed_);
    notify_systemd("READY=1\nSTATUS=" + status_line());
  }

  LinkResult take(const std::string& project, const Answer& answer) {
    if (!take_link_answer(database_, *config_, project, answer)) return LinkResult::call_ended;
    log(environment_, Level::notice,
        fmt::format("{}: {} by {} through its link", project, name_of(answer.kind), answer.who));
    scheduler_->reconsider(project);
    return LinkResult::taken;
  }

  void work() {
    courier_.collect();
    keeper_.collect();
    for (const std::string& project : keeper_.take_answered()) scheduler_->reconsider(project);
    desk_.serve();
    poller_->collect();
    poller_->start_due();
    if (scheduler_->evaluate_due(*poller_)) courier_.outbox_changed();
    // A queued message may have become untrue while the daemon was down. So it waits until its
    // project has been evaluated, and a reminder also until the reactions have been read.
    keeper_.start_due(
        [this](const std::string& project) { return scheduler_->has_evaluated(project); });
    if (keeper_.take_queued()) courier_.outbox_changed();
    if (std::exchange(holds_reminders_, keeper_.is_catching_up())) courier_.outbox_changed();
    courier_.start_due([this](const Delivery& delivery) {
      return scheduler_->has_evaluated(delivery.project) &&
             !(holds_reminders_ &&
               (delivery.event == MessageEvent::reminder || delivery.event == MessageEvent::ended));
    });
  }

  // A full or locked database is usually temporary, and every part can resume where it stopped.
  void work_despite_store() {
    try {
      work();
      if (!store_error_.empty()) log(environment_, Level::notice, "the database works again");
      store_error_.clear();
    } catch (const StoreError& error) {
      if (store_error_ != error.what())
        log(environment_, Level::error, fmt::format("{}; regroup keeps trying", error.what()));
      store_error_ = error.what();
      courier_.outbox_changed();
    }
  }

  [[nodiscard]] int requests_under_way() const {
    return poller_->requests() + courier_.requests() + keeper_.requests();
  }

  Waker::Request wait() {
    if (!environment_.shorten_wait) return waker_.wait(time_to_wait());
    return waker_.wait(std::chrono::ceil<milliseconds>(
        environment_.shorten_wait(time_to_wait(), requests_under_way())));
  }

  [[nodiscard]] milliseconds time_to_wait() const {
    if (!store_error_.empty()) return heartbeat_;
    if (scheduler_->has_more()) return {};
    const Moment now = environment_.clock();
    Moment until = now + heartbeat_;
    for (const std::optional<Moment> due :
         {poller_->next_due(), once_ ? courier_.next_paced() : courier_.next_due()})
      until = std::min(until, due.value_or(until));
    return until - now;
  }

  [[nodiscard]] std::string status_line() const {
    if (!store_error_.empty()) return one_line(store_error_);
    return fmt::format("Watching {}, with {} failing{}",
                       counted(static_cast<long long>(config_->projects.size()), "project"),
                       counted(poller_->failing(), "source"),
                       reload_failed_ ? "; the last reload failed" : "");
  }

  // Only this loop feeds the watchdog, so a hang in it is noticed.
  void beat() {
    if (web_) web_->report_health(store_error_.empty());
    if (store_error_.empty() && !health_noted_.holds(environment_.clock())) {
      note_healthy(lock_, environment_.now());
      health_noted_ = Wait::of(std::chrono::seconds{10}, environment_.clock());
    }
    if (steady_clock::now() - last_beat_ < heartbeat_ / 2) return;
    last_beat_ = steady_clock::now();
    notify_systemd("WATCHDOG=1\nSTATUS=" + status_line());
  }

  // Polls are dropped. A delivery gets a moment to finish, so that it is not sent twice.
  void stop() {
    notify_systemd("STOPPING=1");
    desk_.close();
    try {
      for (const auto end = steady_clock::now() + grace_for_deliveries;
           courier_.requests() > 0 && steady_clock::now() < end;) {
        waker_.wait(milliseconds{50});
        courier_.collect();
      }
    } catch (const StoreError& error) {
      log(environment_, Level::error, error.what());
    }
  }

  const Environment& environment_;
  bool once_;
  Waker waker_;
  FileDescriptor lock_;
  Database database_;
  RateLimits limits_;
  std::shared_ptr<const Config> config_;
  Courier courier_;
  PostKeeper keeper_;
  AnswerDesk desk_{waker_};
  PushIntake intake_{{desk_, environment_, database_, config_,
                      [this](const std::string& project) { scheduler_->reconsider(project); }}};
  bool holds_reminders_ = false;
  std::optional<Poller> poller_;
  std::optional<Scheduler> scheduler_;
  std::unique_ptr<WebServer> web_;
  std::string store_error_;
  bool reload_failed_ = false;
  milliseconds heartbeat_ = heartbeat_interval();
  steady_clock::time_point last_beat_;
  Wait health_noted_;
};

}  // namespace

bool run_service(const std::filesystem::path& config_file, const Environment& environment,
                 bool once) {
  Service service(load_config(config_file, {.for_service = true}), environment, once);
  if (once) return service.run_once();
  service.run();
  return true;
}

}  // namespace regroup
