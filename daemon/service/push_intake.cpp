#include "daemon/service/push_intake.hpp"

#include <malloc.h>

#include "daemon/service/poll_record.hpp"
#include "daemon/store/cursors.hpp"

namespace regroup {
namespace {

WebReply not_stored_now() {
  return plain_reply(503, "regroup is busy, stopping, or cannot use its database; send it again.",
                     {{"Retry-After", "5"}});
}

}  // namespace

class PushIntake::Turn {
 public:
  explicit Turn(PushIntake& intake) : intake_(&intake) {
    std::unique_lock lock(intake.mutex_);
    const long long own = intake.turns_given_++;
    intake.turn_ended_.wait(lock, [&] { return intake.turns_ended_ == own; });
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() {
#ifdef __GLIBC__
    malloc_trim(0);  // Each thread's heap would otherwise keep the size of its largest report.
#endif
    const std::scoped_lock lock(intake_->mutex_);
    ++intake_->turns_ended_;
    intake_->turn_ended_.notify_all();
  }

 private:
  PushIntake* intake_;
};

WebReply PushIntake::take(const std::string& project, const std::string& source, const Push& push) {
  constexpr int most_attempts = 3;
  const Turn turn(*this);
  for (int attempts = 0; attempts < most_attempts; ++attempts) {
    if (std::optional<WebReply> reply = attempt(project, source, push)) return *reply;
  }
  return not_stored_now();
}

std::optional<WebReply> PushIntake::attempt(const std::string& project, const std::string& source,
                                            const Push& push) {
  Database& database = needs_.database;
  const Instant now = needs_.environment.now();
  std::shared_ptr<const Config> config;
  const Source* settings = nullptr;
  PollPlace place;
  PollRequest request{.now = now, .floor = now, .push = &push};
  const auto load = [&] {
    config = needs_.config;
    const Project* found = config->find_project(project);
    if (found == nullptr) return;
    const StoredProject stored = load_sources(database, *found);
    for (std::size_t i = 0; i < found->sources.size(); ++i) {
      if (found->sources[i].name != source || !found->sources[i].push_token) continue;
      settings = &found->sources[i];
      place = {stored.id, stored.sources[i], now};
      load_poll_position(database, place.source.id, request);
    }
  };
  if (!needs_.desk.hand_in(load)) return not_stored_now();
  if (settings == nullptr) return plain_reply(404, "The source has just been removed.");

  request.step = settings->first_step();
  const tl::expected<Page, PollError> page = settings->receive(request);
  if (!page) return plain_reply(400, "Nothing was stored: " + page.error().message);
  if (page->cursor == request.cursor) return plain_reply(200, page->receipt);

  bool overtaken = false;
  const auto store = [&] {
    overtaken = config != needs_.config || load_cursor(database, place.source.id) != request.cursor;
    if (overtaken) return;
    // A push cannot be polled again, so it must outlast a power cut.
    Transaction transaction(database, Transaction::Kind::durable);
    record_page(database, *settings, place, request, *page, needs_.environment.clock());
    transaction.commit();
    needs_.stored(project);
  };
  if (!needs_.desk.hand_in(store)) return not_stored_now();
  return overtaken ? std::nullopt : std::optional(plain_reply(200, page->receipt));
}

}  // namespace regroup
