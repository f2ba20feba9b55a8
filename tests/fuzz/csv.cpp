#include "connectors/base/unicode.hpp"
#include "connectors/files/history_file.hpp"
#include "tests/fuzz/target.hpp"

void regroup::fuzz(const std::string& input) {
  read_history_file(as_file(input), {}, [](const Event& event) {
    require(is_utf8(event.title) && event.closed_at.value_or(event.at) >= event.at);
    CsvRow row;
    require(CsvReader(csv_line({"fault", event.id, event.title}), ',').next(row) &&
            row.size() == 3);
  });
}
