#pragma once

#include "connectors/base/text.hpp"
#include "tests/support/fake_tracker.hpp"
#include "tests/support/workspace.hpp"

namespace regroup {

// A project with a threshold of ten and two sources of faults, at quick.test and slow.test.
class TwoTrackers : public Workspace {
 public:
  TwoTrackers() {
    settings();
    network.handler = [this](const HttpRequest& request) {
      if (breaks && breaks(request)) return answer_with("", 502);
      if (request.url.starts_with("http://quick.test")) return quick.answer(request);
      return request.url.starts_with("http://slow.test") ? slow.answer(request) : answer_with("ok");
    };
  }

  void settings(const std::string& more = "", const std::string& more_at_top = "") {
    configure(std::string(threshold_of_ten) + ", start: 2026-01-01, sources: [" +
                  replace_all(quick.settings(), "tracker", "quick") + ", " +
                  replace_all(slow.settings(), "tracker", "slow") + "]" + more,
              more_at_top);
  }
  // Closes the oldest open items.
  void close(FakeTracker& tracker, int count, bool as_duplicates = false) {
    for (FakeTracker::Item& item : tracker.items) {
      if (!item.closed && count-- > 0)
        item = {item.number, item.created, now(), true, item.bug, as_duplicates};
    }
  }

  FakeTracker quick{"github"};
  FakeTracker slow{"gitlab"};
  std::function<bool(const HttpRequest&)> breaks;  // Picks the requests that get a 502.
};

}  // namespace regroup
