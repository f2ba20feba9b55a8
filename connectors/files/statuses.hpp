#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "connectors/files/history_file.hpp"
#include "connectors/files/layout.hpp"

namespace regroup {

// Whether a tracker's row is closed; unset where its words do not settle it.
[[nodiscard]] std::optional<bool> is_done(const CsvRow& row, const Layout& layout,
                                          const HistoryFileOptions& options);

// A reopened issue may keep its closing time. So an unknown status counts as closed only if all its
// rows have a closing time, and at least one row has a resolution or has not changed since closing.
class UnknownStatuses {
 public:
  void learn(const CsvRow& row, const Layout& layout, const HistoryFileOptions& options);
  // Call only after every row has been seen.
  bool settle_as_closed(const std::string& status);
  void take_as_open(const std::string& status);
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  struct Evidence {
    bool lacks_a_time = false;
    bool closes = false;
  };

  std::map<std::string, Evidence> evidence_;
  std::set<std::string> taken_as_open_;
  std::set<std::string> taken_as_closed_;
};

}  // namespace regroup
