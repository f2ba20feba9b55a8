#pragma once

#include "connectors/sources/probe.hpp"
#include "daemon/config/config.hpp"

// What `check` finds when it tries the configuration.
namespace regroup {

struct SourceTrial {
  std::string project;
  std::string source;
  tl::expected<Probe, PollError> probe;

  // The newest few faults, and then releases.
  [[nodiscard]] std::vector<Event> samples() const;
};

struct ChannelTrial {
  std::string channel;
  bool ok = false;
  std::string detail;
};

struct Trial {
  std::string file;
  std::string database;
  std::vector<std::string> warnings;
  std::vector<SourceTrial> sources;
  std::vector<ChannelTrial> channels;

  [[nodiscard]] bool ok() const;
};

}  // namespace regroup
