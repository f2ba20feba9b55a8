#include "tests/support/source_driver.hpp"

#include <algorithm>

#include "connectors/http/url.hpp"

namespace regroup {

SourceDriver::SourceDriver(const std::string& yaml, const std::string& milestone)
    : source_(source_from(yaml, milestone)) {
  network.handler = [this](const HttpRequest& request) {
    std::pair<std::string, HttpResponse> best{"", answer_with("{}", 404)};
    for (const auto& route : routes) {
      if (url_decode(request.url).find(route.first) != std::string::npos &&
          route.first.size() >= best.first.size())
        best = route;
    }
    return best.second;
  };
}

std::string SourceDriver::poll() {
  network.requests.clear();
  request_.now = now;
  if (reconciles) request_.open_faults.emplace();
  request_.step = source_.first_step();
  for (bool more = true; more;) {
    const auto page = source_.poll(network, request_);
    wait = page ? page->pause : page.error().retry_after;
    if (!page) return page.error().message;
    if (page->whole) events_.clear();
    for (const Event& event : page->events) events_[{event.kind, event.id}] = event;
    for (const Retraction& gone : page->retractions) events_.erase({gone.kind, gone.id});
    if (page->scope) scope = page->scope;
    request_.advance(*page);
    more = page->next.has_value();
  }
  return "";
}

std::vector<Event> SourceDriver::all(EventKind kind) const {
  std::vector<Event> found;
  for (const auto& [key, event] : events_) {
    if (event.kind == kind) found.push_back(event);
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const Event& a, const Event& b) { return a.at < b.at; });
  return found;
}

Words SourceDriver::open_titles() const {
  Words titles;
  for (const Event& fault : faults()) {
    if (!fault.closed_at) titles.push_back(fault.title);
  }
  return titles;
}

Words SourceDriver::urls() const {
  Words asked;
  for (const HttpRequest& request : network.requests) asked.push_back(url_decode(request.url));
  return asked;
}

}  // namespace regroup
