#include "daemon/cli/try/one_off_sync.hpp"

#include <fmt/format.h>

#include <memory>
#include <set>
#include <stdexcept>

#include "connectors/base/text.hpp"
#include "daemon/cli/init/source_block.hpp"
#include "daemon/service/log.hpp"
#include "daemon/service/poll_record.hpp"
#include "daemon/service/poller.hpp"
#include "daemon/store/source_edits.hpp"

namespace regroup::trial {
namespace {

// A person is waiting, so only a few short pauses in a row are sat out.
constexpr Seconds longest_pause{5};
constexpr int most_pauses = 5;

std::string rate_limit_problem(Seconds pause, const std::string& variable) {
  return fmt::format(
      "the server's rate limit is reached, and half a history would give wrong figures; {} in {}, "
      "or try again in {}",
      init::is_set(variable) ? "put a token with a higher limit" : "put a read-only token",
      variable, format_span(std::chrono::ceil<std::chrono::minutes>(pause)));
}

// A source words its errors for the daemon, which has a configuration and polls again.
std::string poll_problem(const PollError& error, const std::string& variable) {
  if (error.rate_limited)
    return rate_limit_problem(error.retry_after.value_or(Seconds{60}), variable);
  const std::string problem =
      replace_all(error.message, ", and will be asked again", "; try again later");
  return variable.empty() || problem.find("token") == std::string::npos
             ? problem
             : fmt::format("{} (the token is read from {})", problem, variable);
}

std::vector<std::string> read_to_the_end(Database& database, const Source& source,
                                         const PollPlace& place, Instant floor,
                                         const std::string& variable,
                                         const Environment& environment) {
  const auto failure = [&](const std::string& problem) {
    show_progress(environment, "");
    return std::runtime_error(fmt::format("{}: {}", source.name, problem));
  };
  const std::unique_ptr<Transport> transport = environment.make_transport({});
  PollRequest request{.floor = floor, .step = source.first_step(), .one_off = true};
  std::set<std::string> faults;
  for (int pages = 0, pauses = 0; pages < most_pages_in_a_poll; ++pages) {
    show_progress(environment, fmt::format("{}: syncing, {} read", source.name,
                                           counted(std::ssize(faults), "fault")));
    request.now = environment.now();
    const auto page = source.poll(*transport, request);
    if (!page) {
      const PollError& error = page.error();
      if (!error.retry_after || *error.retry_after > longest_pause || ++pauses > most_pauses)
        throw failure(poll_problem(error, variable));
      environment.sleep(*error.retry_after);
      continue;
    }
    pauses = 0;
    record_page(database, source, place, request, *page, environment.clock());
    for (const Event& event : page->events) {
      if (event.kind == EventKind::fault) faults.insert(event.id);
    }
    if (!page->next) {
      show_progress(environment, "");
      return source.notes(page->cursor);
    }
    if (page->pause > longest_pause) throw failure(rate_limit_problem(*page->pause, variable));
    if (page->pause) environment.sleep(*page->pause);
    request.advance(*page);
  }
  throw failure(fmt::format(
      "the history has over {} pages; set it up with \"regroup init\", or try an export",
      grouped(most_pages_in_a_poll)));
}

}  // namespace

std::vector<std::string> sync_once(Database& database, const Project& project, Instant floor,
                                   const std::string& token_variable,
                                   const Environment& environment) {
  Transaction transaction(database, Transaction::Kind::repeatable);
  adopt_sources(database, project);
  transaction.commit();
  const StoredProject stored = load_sources(database, project);
  std::vector<std::string> notes;
  for (std::size_t i = 0; i < project.sources.size(); ++i) {
    const PollPlace place{stored.id, stored.sources[i], environment.now()};
    for (const std::string& note :
         read_to_the_end(database, project.sources[i], place, floor, token_variable, environment))
      notes.push_back("Note: " + note + ".");
  }
  return notes;
}

}  // namespace regroup::trial
