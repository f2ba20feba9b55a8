#include "connectors/sources/probe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

constexpr int pages_for_each_feed = 5;

std::vector<std::string> filter_warnings(const Source& source, const Probe& probe,
                                         const std::set<std::string>& seen) {
  std::vector<std::string> names;
  for (const std::string& name : seen) {
    if (!name.empty()) names.push_back(one_line(source.server.redactor.scrub(name)));
  }
  std::vector<std::string> warnings;
  for (const std::string& wanted : source.wanted_names) {
    const auto matches = [&](const std::string& name) { return matches_any(name, {&wanted, 1}); };
    if (std::any_of(names.begin(), names.end(), matches)) continue;
    warnings.push_back(fmt::format("the label or type \"{}\" matches nothing that was read{}",
                                   wanted, names.empty() ? "" : "; " + suggest(wanted, names)));
  }
  if (source.gives_faults && probe.faults.empty() && warnings.empty()) {
    warnings.push_back("no fault found; if there are some, check the filters under faults" +
                       (names.empty() ? "" : ", and " + suggest("bug", names)));
  }
  return warnings;
}

}  // namespace

tl::expected<Probe, PollError> probe_source(const Source& source, Transport& transport,
                                            Instant now) {
  PollRequest request{.now = now,
                      .floor = now - std::chrono::ceil<std::chrono::seconds>(source.history),
                      .open_faults = std::set<std::string>{}};
  std::map<std::pair<EventKind, std::string>, Event> events;
  std::set<std::string> names;
  Probe probe;
  for (const auto& [feed, reader] : source.feeds) {
    for (int pages = 0; pages < pages_for_each_feed; ++pages) {
      request.step = {feed, pages > 0};
      auto page = source.poll(transport, request);
      if (!page) return tl::unexpected(page.error());
      for (const Event& event : page->events) events[{event.kind, event.id}] = event;
      if (auto cause = source.why_outdated(page->written_at, now))
        return tl::unexpected(PollError{*cause});
      names.merge(page->names);
      if (page->scope) probe.scope = page->scope;
      request.advance(*page);
      request.open_faults->clear();  // Nothing is stored, so nothing can have been deleted.
      if (!page->next || page->next->feed != feed || page->pause) break;
    }
  }
  for (auto& [key, event] : events) {
    (key.first == EventKind::fault ? probe.faults : probe.releases).push_back(std::move(event));
  }
  for (std::vector<Event>* list : {&probe.faults, &probe.releases}) {
    std::sort(list->begin(), list->end(),
              [](const Event& a, const Event& b) { return a.at > b.at; });
  }
  probe.takes_pushes = source.push_token.has_value();
  if (probe.takes_pushes) return probe;  // It has nothing to read.
  probe.warnings = filter_warnings(source, probe, names);
  for (const std::string& note : source.notes(request.cursor)) probe.warnings.push_back(note);
  return probe;
}

}  // namespace regroup
