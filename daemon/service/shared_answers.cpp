#include "daemon/service/shared_answers.hpp"

#include <algorithm>
#include <utility>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "connectors/base/crypto.hpp"

namespace regroup {
namespace {

// Covers everything that could change the answer. It is a digest, so it holds no secret.
std::string request_digest(const HttpRequest& request, const Route& route) {
  std::string text;
  const auto add = [&](const std::string& part) {
    text += std::to_string(part.size()) + ":" + part;
  };
  for (const std::string& part :
       {request.method, request.url, request.body, route.proxy, route.ca_file.string(),
        route.cert_file.string(), route.key_file.string(), std::to_string(route.timeout.count())})
    add(part);
  for (const Headers* headers : {&request.headers, &route.headers}) {
    add(std::to_string(headers->size()));
    for (const auto& [name, value] : *headers) {
      add(name);
      add(value);
    }
  }
  return sha256(text);
}

// A failure that may be gone at the next request, and that asks for no pause before it.
bool may_be_a_glitch(const tl::expected<HttpResponse, TransportError>& result) {
  return !result || ((result->status >= 500 || result->status == 408) &&
                     result->header("retry-after").empty());
}

std::size_t bytes_held_by(const tl::expected<HttpResponse, TransportError>& result) {
  constexpr std::size_t for_an_entry = 512;
  constexpr std::size_t for_a_header = 128;
  if (!result) return for_an_entry;
  std::size_t bytes = for_an_entry + result->body.size();
  for (const auto& [name, value] : result->headers)
    bytes += for_a_header + name.size() + value.size();
  return bytes;
}

}  // namespace

SharedAnswers::Reader SharedAnswers::reader(std::size_t group) {
  const std::scoped_lock lock(mutex_);
  return {.group = group, .seen = tick_};
}

std::size_t SharedAnswers::bytes() {
  const std::scoped_lock lock(mutex_);
  return bytes_;
}

void SharedAnswers::forget(std::size_t group) {
  constexpr std::size_t worth_giving_back = std::size_t{1} << 20U;
  const std::scoped_lock lock(mutex_);
  const auto found = groups_.find(group);
  if (found == groups_.end()) return;
  bytes_ -= found->second.bytes;
  freed_bytes_ += found->second.bytes;
  groups_.erase(found);
  if (!groups_.empty() || freed_bytes_ < worth_giving_back) return;
  freed_bytes_ = 0;
#ifdef __GLIBC__
  malloc_trim(0);  // The allocator would otherwise keep the freed memory while the daemon idles.
#endif
}

// Takes the oldest answer that fits, which leaves the most answers open to the poll's next request.
std::shared_ptr<const SharedAnswers::Entry> SharedAnswers::take(
    Reader& reader, const std::string& key, std::unique_lock<std::mutex>& lock) {
  bool met_a_failure = false;
  for (Tick after = reader.seen;;) {
    const Entries& entries = groups_[reader.group].by_request[key];
    const auto next = std::find_if(entries.begin(), entries.end(),
                                   [&](const auto& other) { return other->asked > after; });
    if (next == entries.end()) return nullptr;
    std::shared_ptr<const Entry> entry = *next;
    after = entry->asked;
    answered_.wait(lock, [&] { return entry->answered != 0; });
    if (may_be_a_glitch(entry->result)) {
      // One glitch must not fail every team, so only a second failure is shared. Its age does not
      // matter, since it moves no cursor, and a timeout is always old.
      if (std::exchange(met_a_failure, true)) return entry;
    } else if (entry->asked_at >= reader.not_before) {
      return entry;
    }
  }
}

void SharedAnswers::keep_if_it_fits(std::size_t group, const std::string& key,
                                    const std::shared_ptr<Entry>& entry) {
  Group& kept = groups_[group];
  Entries& entries = kept.by_request[key];
  const auto found = std::find(entries.begin(), entries.end(), entry);
  if (found == entries.end()) return;  // Its group was forgotten meanwhile.
  if (const std::size_t size = bytes_held_by(entry->result); bytes_ + size <= most_bytes) {
    kept.bytes += size;
    bytes_ += size;
    return;
  }
  entries.erase(found);
  if (entries.empty()) kept.by_request.erase(key);
}

SharedAnswers::Result SharedAnswers::ask(Reader& reader, Transport& network,
                                         const HttpRequest& request, const Route& route) {
  const std::string key = request_digest(request, route);
  std::unique_lock lock(mutex_);
  if (const std::shared_ptr<const Entry> taken = take(reader, key, lock)) {
    lock.unlock();
    reader.seen = taken->answered;
    reader.oldest_taken = std::min(reader.oldest_taken.value_or(taken->asked_at), taken->asked_at);
    return taken->result;
  }
  const auto entry = std::make_shared<Entry>(Entry{.asked = ++tick_, .asked_at = reader.now});
  groups_[reader.group].by_request[key].push_back(entry);
  lock.unlock();
  Result result;
  try {
    result = network.send(request, route);
    entry->result = result;
  } catch (const std::exception& error) {
    // The waiting polls must get some answer.
    entry->result = result = tl::unexpected(TransportError{error.what()});
  }
  lock.lock();
  reader.seen = entry->answered = ++tick_;
  keep_if_it_fits(reader.group, key, entry);
  answered_.notify_all();
  return result;
}

}  // namespace regroup
