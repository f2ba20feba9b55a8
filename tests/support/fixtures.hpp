#pragma once

#include <filesystem>
#include <string>

#include "connectors/channels/channel.hpp"
#include "daemon/advisor/history.hpp"
#include "daemon/config/project.hpp"

// Ends the test, with a message, where the real data is absent.
#define REQUIRE_SHARED(path)               \
  if (!exists(regroup::shared_path(path))) \
  GTEST_SKIP() << "needs the real data in " << regroup::shared_path(path)

namespace regroup {

[[nodiscard]] std::filesystem::path shared_path(const std::string& name);
[[nodiscard]] std::string file_text(const std::filesystem::path& path);
[[nodiscard]] Instant at_time(const std::string& text);

// Each takes the YAML of one block of the configuration.
[[nodiscard]] Project project_from(const std::string& yaml);
[[nodiscard]] Source source_from(const std::string& yaml, const std::string& milestone = "");
[[nodiscard]] Channel channel_from(const std::string& yaml);

// The paper's base case, with Poisson releases every five hours.
[[nodiscard]] policy::Model paper_model(std::optional<int> releases = 200);
[[nodiscard]] History history_from(const std::filesystem::path& native_csv);

class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  [[nodiscard]] std::string path(const std::string& name) const { return (root_ / name).string(); }
  // Returns the file's path.
  std::string write(const std::string& name, const std::string& text) const;

 private:
  std::filesystem::path root_;
};

}  // namespace regroup
