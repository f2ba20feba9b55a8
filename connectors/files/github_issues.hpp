#pragma once

#include <memory>
#include <string>

#include "connectors/files/issue_table.hpp"

namespace regroup {

// What `gh issue list --json` or GitHub's REST API prints. `text` is what was read of `file` so
// far. Throws RowError.
[[nodiscard]] std::unique_ptr<IssueTable> open_github_issues(std::string text, TextReader& file,
                                                             const ColumnMap& mapped);

}  // namespace regroup
