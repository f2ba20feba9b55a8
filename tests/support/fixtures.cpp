#include "tests/support/fixtures.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "connectors/base/crypto.hpp"
#include "connectors/files/history_file.hpp"
#include "connectors/sources/source_registry.hpp"
#include "daemon/config/yaml.hpp"

namespace regroup {
namespace {

template <typename Read>
auto read_block(const std::string& yaml, const Read& read) {
  SettingNode node = parse_yaml(yaml, "test.yaml");
  node.key = "test";
  const SettingsFile file{"test.yaml"};
  return read(Settings(node, file));
}

}  // namespace

std::filesystem::path shared_path(const std::string& name) {
  return std::filesystem::path(REGROUP_SOURCE_DIR).parent_path() / "shared" / name;
}

std::string file_text(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

Instant at_time(const std::string& text) { return parse_time(text).value(); }

Project project_from(const std::string& yaml) {
  return read_block(yaml, [](const Settings& settings) { return read_project(settings, {}); });
}
Source source_from(const std::string& yaml, const std::string& milestone) {
  return read_block(yaml,
                    [&](const Settings& settings) { return make_source(settings, milestone); });
}
Channel channel_from(const std::string& yaml) { return read_block(yaml, make_channel); }

policy::Model paper_model(std::optional<int> releases) {
  return {
      10, releases, {.switching = 14, .fix = 10}, {0.2, 0.01}, {{policy::poisson_gaps(Hours{5})}}};
}

History history_from(const std::filesystem::path& native_csv) {
  History history;
  read_history_file(native_csv, {}, [&](const Event& event) {
    if (event.kind == EventKind::release)
      history.releases.push_back({event.at});
    else
      history.faults.push_back(
          {EventId{std::ssize(history.faults) + 1}, event.at, event.closed_at});
  });
  return history;
}

TempDir::TempDir() : root_(std::filesystem::temp_directory_path() / ("regroup-" + random_hex(8))) {
  create_directories(root_);
}

TempDir::~TempDir() {
  std::error_code ignored;
  remove_all(root_, ignored);
}

std::string TempDir::write(const std::string& name, const std::string& text) const {
  create_directories((root_ / name).parent_path());
  std::ofstream(root_ / name, std::ios::binary) << text;
  return path(name);
}

}  // namespace regroup
