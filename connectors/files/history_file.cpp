#include "connectors/files/history_file.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <memory>
#include <set>
#include <unordered_map>
#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/text_file.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/date_order.hpp"
#include "connectors/files/fault_attributes.hpp"
#include "connectors/files/foreign_format.hpp"
#include "connectors/files/issue_table.hpp"
#include "connectors/files/row_meaning.hpp"
#include "connectors/files/statuses.hpp"
#include "connectors/files/workbook_table.hpp"
#include "connectors/files/written_time.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_reasons_named = 20;
// Enough rows to show how the dates are spread, and few enough to hold in memory.
constexpr std::size_t rows_sampled_for_date_order = 1000;

// The numbers of rows at which trackers end an export, and `gh` or an API a list.
bool is_usual_cap(const HistoryFileSummary& file) {
  static const std::set<long long> caps{250, 500, 1000, 2000, 5000, 10'000, 20'000};
  return caps.contains(file.rows) ||
         (file.syntax == "JSON" && (file.rows == 30 || file.rows == 100));
}

class HistoryReader {
 public:
  HistoryReader(std::filesystem::path path, const HistoryFileOptions& options,
                const std::function<void(const Event&)>& take)
      : path_(std::move(path)), options_(options), take_(take), order_(options.date_order) {}

  HistoryFileSummary read() {
    try {
      table_ = open_table();
      layout_ = table_->layout();
      require_fault_attributes(layout_, options_);
      zone_ = options_.zone.value_or(layout_.format->in_utc ? TimeZone{} : options_.usual_zone);
      for (CsvRow row; table_->next(row, line_);) accept(row);
      if (!waiting_.empty()) release_waiting(dates_.likely_order());
      if (!waiting_.empty()) {
        line_ = waiting_.front().first;
        throw RowError(dates_.question());
      }
      settle_statuses();
    } catch (const RowError& error) {
      const bool by_item = table_ && table_->syntax() == "JSON";
      throw InputError(one_line(fmt::format("{}:{}{}: {}", path_.string(), by_item ? " item " : "",
                                            line_, error.what())));
    }
    add_notes();
    return summary_;
  }

 private:
  struct Seen {
    std::uint32_t line;
    std::uint32_t content;
  };

  std::unique_ptr<IssueTable> open_table() {
    const ColumnMap mapped = read_column_map(options_.columns);
    if (is_zip(path_)) return open_workbook_table(path_, mapped, line_);
    refuse_binary(path_, "save or export the issues as CSV or .xlsx");
    return open_issue_table(file_.emplace(path_, options_.encoding), mapped, line_);
  }

  void accept(const CsvRow& row) {
    ++summary_.rows;
    if (!layout_.is_native()) statuses_.learn(row, layout_, options_);
    if (order_ != DateOrder::unknown) return hand_over(row);
    if (!dates_.weigh(row, layout_, zone_) && waiting_.empty()) return hand_over(row);
    waiting_.emplace_back(line_, row);
    release_waiting(waiting_.size() % rows_sampled_for_date_order == 0 ? dates_.likely_order()
                                                                       : dates_.only_order());
  }

  void release_waiting(DateOrder order) {
    if (order == DateOrder::unknown) return;
    order_ = order;
    if (dates_.only_order() == DateOrder::unknown) summary_.notes.push_back(dates_.note(order));
    for (const auto& [line, row] : std::exchange(waiting_, {})) {
      line_ = line;
      hand_over(row);
    }
  }

  [[nodiscard]] std::optional<Instant> time_in(const CsvRow& row, Column column) const {
    const std::string_view text = layout_.stated(row, column);
    if (text.empty()) return std::nullopt;
    const WrittenTime time = read_written_time(text, zone_);
    const std::optional<Instant> at = order_ == DateOrder::month_first  ? time.month_first
                                      : order_ == DateOrder::year_first ? time.year_first
                                                                        : time.day_first;
    if (at) return at;
    const bool other_order = time.day_first || time.month_first;
    throw RowError(fmt::format("{} \"{}\" {}", layout_.header[layout_.columns.find(column)->second],
                               shorten(text, 60),
                               other_order ? "has its day and month in another order than the "
                                             "rest; correct it, or check --date-order"
                                           : "is no time; write one such as 2026-10-01T09:30:00Z"));
  }

  void hand_over(const CsvRow& row) {
    RowMeaning meaning =
        meaning_of(row, layout_, options_, [&](Column column) { return time_in(row, column); });
    if (!meaning.event) {
      for (const std::string& attribute : meaning.other_attributes)
        other_attributes_.add(attribute);
      return skip(meaning.skipped_as);
    }
    if (is_repeat(*meaning.event)) return skip("a repeated id");
    if (!meaning.doubted_status.empty() && meaning.event->closed_at) {
      closed_in_doubt_.emplace_back(line_, std::move(meaning));
      return;
    }
    if (!meaning.doubted_status.empty()) statuses_.take_as_open(meaning.doubted_status);
    deliver(*meaning.event);
  }

  // Only the whole file shows what an unknown status means.
  void settle_statuses() {
    for (auto& [line, meaning] : closed_in_doubt_) {
      line_ = line;
      if (!statuses_.settle_as_closed(meaning.doubted_status)) reopen(*meaning.event);
      deliver(*meaning.event);
    }
  }

  void deliver(Event& event) {
    if (event.kind == EventKind::release && !layout_.is_native()) {
      if (!event.closed_at) return skip("a release that is not done");
      if (event.closure != Closure::fixed) return skip("a release that was given up");
      event.at = *std::exchange(event.closed_at, std::nullopt);
      event.resolution.clear();
    }
    ++(event.kind == EventKind::fault ? summary_.faults : summary_.releases);
    summary_.open_faults += event.kind == EventKind::fault && !event.closed_at ? 1 : 0;
    take_(event);
  }

  // Keeps only hashes, so that a million rows fit in little memory.
  bool is_repeat(const Event& event) {
    const std::hash<std::string> hash;
    const auto content = static_cast<std::uint32_t>(
        unix_seconds(event.at) * 1'000'003 + unix_seconds(event.closed_at.value_or(Instant{})));
    const auto [seen, is_new] =
        seen_.try_emplace(hash(event.id) + static_cast<std::size_t>(event.kind),
                          Seen{static_cast<std::uint32_t>(line_), content});
    if (!is_new && seen->second.content != content && layout_.is_native()) {
      throw RowError(fmt::format(
          "{} {} is on line {} too, with other times; remove one, or give it another id",
          name_of(event.kind), event.id, seen->second.line));
    }
    return !is_new;
  }

  void skip(const std::string& reason) {
    ++summary_
          .skipped[summary_.skipped.size() < most_reasons_named || summary_.skipped.contains(reason)
                       ? reason
                       : "other"];
  }

  void add_notes() {
    summary_.format = layout_.format->name;
    summary_.syntax = table_->syntax();
    const bool guessed_code_page = file_ && file_->guessed_code_page();
    std::vector<std::string>& notes = summary_.notes;
    const auto add = [&](std::string note) {
      if (!note.empty()) notes.push_back(std::move(note));
    };
    if (layout_.fault_column == FaultColumn::none && options_.bug_types.empty())
      add("No column tells bugs from other issues, so every row was counted as a fault; name one "
          "with --columns type=HEADING.");
    if (summary_.faults == 0 && !summary_.skipped.empty() && !layout_.is_native()) {
      const std::string why =
          other_attributes_.why_no_bugs(layout_.fault_column, guessed_code_page);
      add("No row is a bug: " + why + ".");
      if (layout_.fault_column == FaultColumn::type && summary_.releases == 0)
        summary_.why_no_bugs = why;
    } else if (layout_.fault_column == FaultColumn::type && options_.bug_types.empty()) {
      add(other_attributes_.near_misses());
    }
    add(table_->note());
    if (!layout_.is_native() && is_usual_cap(summary_))
      add(
          fmt::format("The file has just {} rows, which is a usual limit of exports; if the "
                      "tracker has more, raise its limit, or export the rest and import that too.",
                      grouped(summary_.rows)));
    if (guessed_code_page)
      add("The file is not UTF-8, and was read as Windows-1252; name another with --encoding.");
    if (!layout_.format->in_utc && !options_.zone)
      add("Times without an offset were taken to be in the project's time zone; name another with "
          "--time-zone.");
    for (std::string& note : statuses_.notes()) add(std::move(note));
  }

  std::filesystem::path path_;
  std::optional<TextReader> file_;  // Unset for a workbook.
  const HistoryFileOptions& options_;
  const std::function<void(const Event&)>& take_;
  DateOrder order_;
  std::unique_ptr<IssueTable> table_;
  Layout layout_;
  TimeZone zone_;
  long long line_ = 1;
  DateOrderEvidence dates_;
  std::vector<std::pair<long long, CsvRow>> waiting_;  // Held until the date order is known.
  UnknownStatuses statuses_;
  std::vector<std::pair<long long, RowMeaning>> closed_in_doubt_;
  OtherAttributes other_attributes_;
  std::unordered_map<std::size_t, Seen> seen_;
  HistoryFileSummary summary_;
};

}  // namespace

HistoryFileSummary read_history_file(const std::filesystem::path& path,
                                     const HistoryFileOptions& options,
                                     const std::function<void(const Event&)>& take) {
  return HistoryReader(path, options, take).read();
}

}  // namespace regroup
