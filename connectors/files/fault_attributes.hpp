#pragma once

#include <set>
#include <string>
#include <vector>

#include "connectors/files/history_file.hpp"
#include "connectors/files/layout.hpp"

// A row's attributes decide whether it is a fault: its type, its severity or its labels.
namespace regroup {

// Throws RowError where counting every row as a fault would be a guess.
void require_fault_attributes(const Layout& layout, const HistoryFileOptions& options);

[[nodiscard]] std::vector<std::string> labels_in(const CsvRow& row, const Layout& layout);
// Returns at least one attribute, which may be an empty string.
[[nodiscard]] std::vector<std::string> attributes_in(const CsvRow& row, const Layout& layout,
                                                     const std::vector<std::string>& labels);
[[nodiscard]] bool indicates_fault(const std::vector<std::string>& attributes,
                                   FaultColumn fault_column, const HistoryFileOptions& options);
// Whether a label says why an issue was closed without a fix.
[[nodiscard]] bool is_closing_label(const std::string& label);

// Collects the attributes of rows that were not bugs, to show them to the user.
class OtherAttributes {
 public:
  void add(const std::string& attribute);
  [[nodiscard]] std::string why_no_bugs(FaultColumn fault_column, bool guessed_code_page) const;
  // A note on types such as "Production Bug"; empty if there are none.
  [[nodiscard]] std::string near_misses() const;

 private:
  std::set<std::string> attributes_;
};

}  // namespace regroup
