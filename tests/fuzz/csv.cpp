#include "connectors/base/unicode.hpp"
#include "connectors/files/history_file.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/zip_file.hpp"

// Every tracker's export, JSON and workbooks included: the reader tells them apart by content.
void regroup::fuzz(const std::string& input) {
  const std::string path = as_file(input);
  // A changed archive fails its checksums, so a workbook's parts are also given unpacked.
  if (input.starts_with("_rels/") && !write_zip(path, input)) return;
  read_history_file(path, {}, [](const Event& event) {
    require(is_utf8(event.title) && event.closed_at.value_or(event.at) >= event.at);
    require(is_utf8(event.priority) && is_utf8(event.resolution));
    require(event.closed_at || (event.resolution.empty() && event.closure == Closure::fixed));
    // The store parts labels by line ends.
    for (const std::string& label : event.labels)
      require(is_utf8(label) && label.find('\n') == std::string::npos);
    CsvRow row;
    require(CsvReader(csv_line({"fault", event.id, event.title}), ',').next(row) &&
            row.size() == 3);
  });
}
