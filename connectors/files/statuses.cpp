#include "connectors/files/statuses.hpp"

#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/vocabulary.hpp"

namespace regroup {
namespace {

void list_status(std::set<std::string>& statuses, const std::string& status) {
  constexpr std::size_t most_named = 20;
  if (statuses.size() < most_named) statuses.insert(shorten(one_line(status), 40));
}

}  // namespace

std::optional<bool> is_done(const CsvRow& row, const Layout& layout,
                            const HistoryFileOptions& options) {
  const std::string_view status = layout.value(row, Column::status);
  if (is_one_of(status, options.closed_statuses)) return true;
  if (is_one_of(status, options.open_statuses)) return false;
  for (const std::string_view word : {layout.value(row, Column::category), status}) {
    if (is_among(word, done_words)) return true;
    if (is_among(word, open_words)) return false;
  }
  if (is_among(status, resolved_words)) return !layout.format->resolved_is_open;
  if (!layout.format->clears_closing_time || !layout.has(Column::closed)) return std::nullopt;
  return !layout.stated(row, Column::closed).empty() ||
         !layout.stated(row, Column::cancelled).empty();
}

void UnknownStatuses::learn(const CsvRow& row, const Layout& layout,
                            const HistoryFileOptions& options) {
  if (is_done(row, layout, options).has_value()) return;
  Evidence& evidence = evidence_[std::string(layout.value(row, Column::status))];
  const std::string_view closed = layout.stated(row, Column::closed);
  const std::string_view resolution = layout.stated(row, Column::resolution);
  evidence.lacks_a_time = evidence.lacks_a_time || closed.empty();
  evidence.closes = evidence.closes || closed == layout.stated(row, Column::updated) ||
                    (!resolution.empty() && !is_among(resolution, unresolved_words));
}

bool UnknownStatuses::settle_as_closed(const std::string& status) {
  const Evidence& evidence = evidence_[status];
  const bool closed = evidence.closes && !evidence.lacks_a_time;
  list_status(closed ? taken_as_closed_ : taken_as_open_, status);
  return closed;
}

void UnknownStatuses::take_as_open(const std::string& status) {
  list_status(taken_as_open_, status);
}

std::vector<std::string> UnknownStatuses::notes() const {
  const auto listed = [](const std::set<std::string>& statuses) {
    return join(std::vector(statuses.begin(), statuses.end()), ", ");
  };
  std::vector<std::string> notes;
  if (!taken_as_open_.empty())
    notes.push_back("These statuses were taken as open: " + listed(taken_as_open_) +
                    "; name closed ones with --closed-statuses.");
  if (!taken_as_closed_.empty())
    notes.push_back("These statuses were taken as closed: " + listed(taken_as_closed_) +
                    "; name open ones with --open-statuses.");
  return notes;
}

}  // namespace regroup
