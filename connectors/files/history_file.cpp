#include "connectors/files/history_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/text_file.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/row_meaning.hpp"
#include "connectors/files/written_time.hpp"

namespace regroup {
namespace {

using DateOrder = HistoryFileOptions::DateOrder;

constexpr std::size_t head_bytes = std::size_t{256} << 10U;
constexpr int most_rows_above_header = 20;
constexpr std::size_t most_reasons_named = 20;

class HistoryReader {
 public:
  HistoryReader(const std::filesystem::path& path, const HistoryFileOptions& options,
                const std::function<void(const Event&)>& take)
      : file_(path, options.encoding), options_(options), take_(take), order_(options.date_order) {}

  HistoryFileSummary read() {
    try {
      CsvReader rows = find_header();
      zone_ = options_.zone.value_or(layout_.in_utc ? TimeZone{} : options_.usual_zone);
      for (CsvRow row; next_row(rows, row);) accept(row);
      if (!waiting_.empty()) {
        line_ = waiting_.front().first;
        throw RowError(
            fmt::format("\"{}\" may be day first or month first, and no date in the file settles "
                        "it; say which with --date-order dmy or --date-order mdy",
                        doubted_date_));
      }
    } catch (const RowError& error) {
      throw InputError(
          one_line(fmt::format("{}:{}: {}", file_.path().string(), line_, error.what())));
    }
    add_notes();
    return summary_;
  }

 private:
  struct Seen {
    std::uint32_t line;
    std::uint32_t content;
  };

  bool next_row(CsvReader& rows, CsvRow& row) {
    try {
      const bool found = rows.next(row);
      line_ = rows.line();
      return found;
    } catch (const RowError&) {
      line_ = rows.line();
      throw;
    }
  }

  // The delimiter is the one under which a known header appears.
  CsvReader find_header() {
    const ColumnMap mapped = read_column_map(options_.columns);
    std::string head;
    for (std::string piece; head.size() < head_bytes && file_.read(piece);) head += piece;
    if (head.starts_with("PK\3\4") || head.starts_with("ÐÏ"))
      throw RowError("this is a spreadsheet or an archive; save it as CSV");
    for (const char delimiter : {',', ';', '\t', '|'}) {
      CsvReader probe(head, delimiter);
      CsvRow row;
      for (int above = 0; above < most_rows_above_header && probe_row(probe, row); ++above) {
        line_ = probe.line();
        std::optional<Layout> layout = recognise_header(row, mapped);
        if (!layout) continue;
        layout_ = std::move(*layout);
        CsvReader rows(std::move(head), delimiter,
                       [this](std::string& piece) { return file_.read(piece); });
        for (int skipped = 0; skipped <= above; ++skipped) rows.next(row);
        return rows;
      }
    }
    line_ = 1;
    throw RowError(
        fmt::format("{}; the first line should be kind,id,at,closed_at,title, or the header of a "
                    "Jira, Redmine, GitLab, Bugzilla or Azure DevOps export; for any other, name "
                    "its columns, as --columns id=Key,created=Opened,closed=Fixed",
                    trim(head).empty() ? "the file is empty" : "no known header was found"));
  }

  static bool probe_row(CsvReader& probe, CsvRow& row) {
    try {
      return probe.next(row);
    } catch (const RowError&) {
      return false;  // It is another delimiter's turn.
    }
  }

  void accept(CsvRow& row) {
    const std::size_t width = layout_.header.size();
    while (row.size() > width && row.back().empty()) row.pop_back();
    const std::size_t last_place =
        std::max_element(layout_.columns.begin(), layout_.columns.end(),
                         [](const auto& a, const auto& b) { return a.second < b.second; })
            ->second;
    // Where files were joined, the header comes again.
    if (row.size() == width && std::equal(row.begin() + 1, row.end(), layout_.header.begin() + 1))
      return;
    if (row.size() > width ||
        (row.size() <= last_place && layout_.format != Layout::Format::native)) {
      throw RowError(
          fmt::format("the row has {} where the header has {}; quote a field that holds the "
                      "separator, or remove a line that is no data",
                      counted(static_cast<long long>(row.size()), "field"), width));
    }
    ++summary_.rows;
    if (order_ == DateOrder::unknown && !settle_order(row) && waiting_.empty())
      return hand_over(row);
    waiting_.emplace_back(line_, row);
    if (order_ == DateOrder::unknown) return;
    for (const auto& [line, waiting_row] : std::exchange(waiting_, {})) {
      line_ = line;
      hand_over(waiting_row);
    }
  }

  // Returns whether the row's dates depend on the order.
  bool settle_order(const CsvRow& row) {
    bool depends = false;
    for (const Column column :
         {Column::created, Column::closed, Column::updated, Column::category_changed}) {
      const std::string_view text = layout_.value(row, column);
      if (text.empty() || (text.size() > 4 && text[4] == '-' && Scanner(text).take_number(4, 4)))
        continue;
      const WrittenTime time = read_written_time(text, zone_);
      if (time.day_first == time.month_first) continue;
      depends = true;
      if (doubted_date_.empty()) doubted_date_ = text;
      if (!time.day_first || !time.month_first)
        order_ = time.day_first ? DateOrder::day_first : DateOrder::month_first;
    }
    return depends;
  }

  [[nodiscard]] std::optional<Instant> time_in(const CsvRow& row, Column column) const {
    const std::string_view text = layout_.value(row, column);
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
    const RowMeaning meaning =
        meaning_of(row, layout_, options_, [&](Column column) { return time_in(row, column); });
    if (!meaning.event) return skip(meaning.skipped_as);
    const Event& event = *meaning.event;
    if (is_repeat(event)) return skip("a repeated id");
    if (!meaning.doubted_status.empty() && doubted_statuses_.size() < most_reasons_named)
      doubted_statuses_.insert(meaning.doubted_status);
    ++(event.kind == EventKind::fault ? summary_.faults : summary_.releases);
    summary_.open_faults += event.kind == EventKind::fault && !event.closed_at ? 1 : 0;
    take_(event);
  }

  // By hash, so that a million rows fit in little memory.
  bool is_repeat(const Event& event) {
    const std::hash<std::string> hash;
    const auto content = static_cast<std::uint32_t>(
        unix_seconds(event.at) * 1'000'003 + unix_seconds(event.closed_at.value_or(Instant{})));
    const auto [seen, is_new] =
        seen_.try_emplace(hash(event.id) + static_cast<std::size_t>(event.kind),
                          Seen{static_cast<std::uint32_t>(line_), content});
    if (!is_new && seen->second.content != content && layout_.format == Layout::Format::native) {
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
    summary_.format = layout_.name();
    std::vector<std::string>& notes = summary_.notes;
    if (file_.guessed_code_page())
      notes.emplace_back(
          "The file is not UTF-8, and was read as Windows-1252; name another with --encoding.");
    if (!layout_.in_utc && !options_.zone)
      notes.emplace_back(
          "Times without an offset were taken to be in the project's time zone; name another with "
          "--time-zone.");
    if (!doubted_statuses_.empty()) {
      notes.push_back("These statuses were taken as open: " +
                      join(std::vector(doubted_statuses_.begin(), doubted_statuses_.end()), ", ") +
                      "; name closed ones with --closed-statuses.");
    }
    if (summary_.faults == 0 && !summary_.skipped.empty() &&
        layout_.format != Layout::Format::native)
      notes.emplace_back("No row is a bug; name the types or labels that are with --bug-types.");
  }

  TextReader file_;
  const HistoryFileOptions& options_;
  const std::function<void(const Event&)>& take_;
  DateOrder order_;
  Layout layout_;
  TimeZone zone_;
  long long line_ = 1;
  std::vector<std::pair<long long, CsvRow>> waiting_;  // For a date that settles the order.
  std::string doubted_date_;
  std::set<std::string> doubted_statuses_;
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
