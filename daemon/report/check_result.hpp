#pragma once

#include "connectors/sources/probe.hpp"
#include "daemon/config/config.hpp"

// What `check` finds when it tries the configuration.
namespace regroup {

struct SourceCheck {
  std::string project;
  std::string source;
  tl::expected<Probe, PollError> probe;

  // The newest few faults, and then releases.
  [[nodiscard]] std::vector<Event> samples() const;
};

struct ChannelCheck {
  std::string channel;
  bool ok = false;
  std::string detail;
};

struct CheckResult {
  std::string file;
  std::string database;
  std::vector<std::string> warnings;
  std::vector<SourceCheck> sources;
  std::vector<ChannelCheck> channels;

  [[nodiscard]] bool ok() const;
};

}  // namespace regroup
