#include <fmt/format.h>

#include <filesystem>
#include <string>
#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/history_file.hpp"
#include "connectors/files/written_time.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::tracker_exports_test {
namespace {

struct Import {
  std::string events;  // One line for each, or the error.
  std::string notes;
};

Import import_file(const std::filesystem::path& path, const HistoryFileOptions& options = {}) {
  Import result;
  try {
    const HistoryFileSummary summary = read_history_file(path, options, [&](const Event& event) {
      result.events += fmt::format(
          "{} {} {} [{}|{}|{}|{}]\n", event.id, format_time(event.at).substr(0, 13),
          event.closed_at ? format_time(*event.closed_at).substr(0, 13) : "open", event.priority,
          event.resolution, name_of(event.closure), join(event.labels, "+"));
    });
    result.notes = join(summary.notes, "\n");
  } catch (const InputError& error) {
    result.events = error.what();
  }
  return result;
}

Import import_text(const std::string& text, const HistoryFileOptions& options = {}) {
  const TempDir folder;
  return import_file(folder.write("in.csv", text), options);
}

TEST(TrackerExports, NeedNoOptions) {
  for (const auto& [seed, wanted] :
       {std::pair{"linear.csv",
                  "APP-1 2025-01-07T08 2025-01-09T09 [Urgent||fixed|Bug+iOS]\n"
                  "APP-2 2025-01-08T08 2025-01-09T08 [Low|Canceled|declined|Bug]\n"},
        {"youtrack.csv", "APP-1 2025-01-07T08 2025-01-09T09 [Критическая|Дубликат|invalid|]\n"},
        {"mantis.csv",
         "11 2025-01-07T00 2025-01-09T00 [high|unable to reproduce|invalid|]\n"
         "12 2025-01-08T00 open [low||fixed|]\n"},
        {"gh-issues.json",
         "1 2025-01-07T08 2025-01-09T09 [|NOT_PLANNED|declined|bug+ui, web]\n"
         "2 2025-01-08T08 open [||fixed|]\n"},
        {"api-fields.csv",
         "1 2025-01-07T08 2025-01-09T09 [P1|WONTFIX|declined|]\n"
         "2 2025-01-08T08 open [||fixed|]\n"},
        {"graded.csv",
         "1 2025-01-07T08 2025-01-09T09 [High|Duplicate|invalid|]\n"
         "2 2025-01-08T08 open [None||fixed|]\n"}}) {
    EXPECT_EQ(
        import_file(std::filesystem::path(REGROUP_SOURCE_DIR) / "tests/fuzz/seeds" / seed).events,
        wanted);
  }
  EXPECT_EQ(import_text("id,key,fields.issuetype.name,fields.created,fields.resolutiondate\n"
                        "9,A-1,Błąd w programie,2025-01-07T09:00:00.000+0100,None\n")
                .events,
            "A-1 2025-01-07T08 open [||fixed|]\n");
  EXPECT_EQ(import_text("number,state,created_at,labels\n"
                        "1,open,2025-01-07,\"[{'name': 'bug'}]\"\n"
                        "2,open,2025-01-07,\"[{'name': 'ui', 'description': 'bug'}]\"\n")
                .events,
            "1 2025-01-07T00 open [||fixed|bug]\n");
  EXPECT_EQ(import_text("number,state,stateReason,createdAt,closedAt,labels\n1,CLOSED,NOT_PLANNED,"
                        "2025-01-07,2025-01-08,bug|duplicate\n")
                .events,
            "1 2025-01-07T00 2025-01-08T00 [|duplicate|invalid|bug+duplicate]\n");
}

TEST(TrackerExports, KeepAssigneesAndOnlyTheFaultsOwnAddress) {
  for (const auto& [text, wanted] :
       {std::pair{"kind,id,at,closed_at,assignee,url\nfault,1,2025-01-07,,Ann,https://a.test/1\n",
                  "Ann https://a.test/1"},
        {"kind,id,at,closed_at,assignee,url\nfault,1,2025-01-07,,,javascript:x\n", " "},
        {"Issue key,Issue Type,Status,Created,Assignee\nA-1,Bug,Open,2025-01-07,Ann\n", "Ann "},
        {"ID,Work Item Type,State,Created Date,Assigned To\n1,Bug,New,2025-01-07,Ann <a@a.test>\n",
         "Ann "},
        {"Bug ID,Status,Opened,Assignee,URL\n1,NEW,2025-01-07,nobody@a.test,https://a.test\n", " "},
        {R"([{"number": 1, "state": "OPEN", "createdAt": "2025-01-07", "labels": [{"name": "bug"}],
            "assignees": [{"login": "ann"}], "url": "https://api.test", "html_url": "https://a.test/1"}])",
         "ann https://a.test/1"}}) {
    const TempDir folder;
    std::string found;
    static_cast<void>(read_history_file(folder.write("in.csv", text), {}, [&](const Event& event) {
      found = event.assignee + " " + event.link;
    }));
    EXPECT_EQ(found, wanted) << text;
  }
}

TEST(TrackerExports, TellBugLabelsFromLookalikes) {
  const auto is_bug = [](const std::string& label) {
    return import_text("iid,state,created_at,labels\n1,opened,2025-01-07," + label)
        .events.starts_with("1 ");
  };
  for (const char* label : {"Bug", "kind/bug", "C-bug", "bug :beetle:", "🐛bug", "тип::ошибка"})
    EXPECT_TRUE(is_bug(label)) << label;
  for (const char* label : {"not-a-bug", "status::not_a_bug", "non-bug", "bugsnag", "debug",
                            "bug bash", "error-handling"})
    EXPECT_FALSE(is_bug(label)) << label;
}

TEST(TrackerExports, DoNotTrustAnOldClosingTime) {
  const std::string header = "#,Tracker,Status,Created,Updated,Closed\n";
  const std::string unchanged = "1,Bug,Odd,2025-01-07,2025-01-09,2025-01-09\n";
  const Import closed = import_text(header + unchanged);
  EXPECT_THAT(closed.events, HasSubstr("1 2025-01-07T00 2025-01-09T00"));
  EXPECT_THAT(closed.notes, HasSubstr("taken as closed: Odd"));
  for (const std::string& rows : {unchanged + "2,Feature,Odd,2025-01-07,2025-01-09,\n",
                                  std::string("1,Bug,Odd,2025-01-07,2025-01-20,2025-01-09\n")}) {
    const Import reopened = import_text(header + rows);
    EXPECT_EQ(reopened.events, "1 2025-01-07T00 open [||fixed|]\n");
    EXPECT_THAT(reopened.notes, HasSubstr("taken as open: Odd"));
  }
  EXPECT_THAT(import_text(header + unchanged, {.open_statuses = {"odd"}}).events,
              HasSubstr("open"));
}

TEST(TrackerExports, CountEveryRowOnlyWhereTheUserChoseTheColumns) {
  HistoryFileOptions options{.columns = {"id=Nr", "created=Seen", "closed=Fixed"}};
  EXPECT_THAT(import_text("Nr,Seen,Fixed\n1,2025-01-07,\n", options).notes,
              HasSubstr("every row was counted"));
  const std::string sorted = "Nr,Seen,Fixed,Sort\n1,2025-01-07,,Wish\n";
  EXPECT_THAT(import_text(sorted, options).notes, HasSubstr("every row was counted"));
  EXPECT_THAT(import_text("Id,Created,Closed,Sort\n1,2025-01-07,,Wish\n").events,
              AllOf(HasSubstr("type=HEADING"), HasSubstr("--bug-types '*'")));
  options.bug_types = {"*"};
  options.columns.emplace_back("priority=Sort");
  EXPECT_EQ(import_text(sorted, options).events, "1 2025-01-07T00 open [Wish||fixed|]\n");
}

TEST(TrackerExports, GiveNoReleaseForWorkThatWasGivenUp) {
  EXPECT_EQ(import_text("Issue key,Issue Type,Status,Resolution,Created,Resolved\n"
                        "A-1,Story,Done,Won't Do,2025-01-07,2025-01-08\n"
                        "A-2,Story,Done,Done,2025-01-07,2025-01-09\n",
                        {.release_types = {"Story"}})
                .events,
            "A-2 2025-01-09T00 open [||fixed|]\n");
}

TEST(TrackerExports, SettleTwoDigitYearsOrAsk) {
  const auto dates = [](const char* at, const char* closed) {
    return import_text(fmt::format("kind,id,at,closed_at\nfault,1,{},{}\n", at, closed)).events;
  };
  for (const auto& [at, closed] : {std::pair{"24/03/04", "24/03/19"},
                                   {"04/03/24", "19/03/24"},
                                   {"03/04/24", "03/19/24"},
                                   {"04.03.24", "19.03.24"},
                                   {"24.03.04", "24.03.19"},
                                   {"24年3月4日", "24年3月19日"}})
    EXPECT_THAT(dates(at, closed), HasSubstr("1 2024-03-04T00 2024-03-19T00")) << at;
  EXPECT_THAT(dates("24/03/04", ""), HasSubstr("--date-order dmy or --date-order ymd"));
  EXPECT_THAT(dates("13/03/15", "13/03/24"), HasSubstr("--date-order"));
}

TEST(TrackerExports, ReadLongFormsOfTimes) {
  for (const char* text :
       {"Tuesday, March 5, 2024 2:30:00 PM UTC",
        "Tue Mar 05 2024 15:30:00 GMT+0100 (Mitteleuropäische Normalzeit)",
        "Tue, 05 Mar 2024 14:30:00 GMT", "Tue Mar 05 09:30:00 EST 2024", "March 5, 2024 at 2:30 PM",
        "mar. 5 mars 2024 à 14:30", "martes, 5 de marzo de 2024 14:30",
        "terça-feira, 5 de março de 2024 14:30", "Dienstag, 5. März 2024 um 14:30 Uhr",
        "wtorek, 5 marca 2024 14:30", "вт, 5 мар. 2024 г., 14:30", "2024年3月5日火曜日 14:30",
        "2024年3月5日星期二 下午2:30", "2024년 3월 5일 화요일 오후 2:30", "1709649000000"})
    EXPECT_EQ(read_written_time(text, {}).day_first, at_time("2024-03-05T14:30Z")) << text;
  // Chicago and Shanghai share this name.
  EXPECT_FALSE(read_written_time("2024-03-05 22:30 CST", {}).day_first);
  EXPECT_EQ(read_written_time("2024-03-05 22:30 CST", *TimeZone::named("Asia/Shanghai")).day_first,
            at_time("2024-03-05T14:30Z"));
}

TEST(TrackerExports, AreRefusedForTheRealCause) {
  for (const auto& [text, cause] :
       {std::pair<std::string, const char*>{"#,\xd2\xf0\xe5\xea\xe5\xf0\n1,a\n", "--encoding"},
        {R"({"issues": []})", "this is JSON"},
        {R"([{"number": 1, "state": "OPEN"}])", "no field \"createdAt\""},
        {R"([{"number": 1, "state": "OPEN", "createdAt": "2025-01-07"}])", "field \"labels\""},
        {R"([{"number": 1, "state": "OPEN", "labels": [], "createdAt": "soon"}])",
         "item 1: createdAt"},
        {R"([{"number": 1)", "begins as JSON"},
        {std::string(100, '['), "64 deep"},
        {"[" + std::string(std::size_t{32} << 20U, ' ') + "]", "32 MiB"},
        {"<rss></rss>", "XML"},
        {"Showing 1 issue\n[{}]", "JSON with other text"},
        {"Id,Summary,Status\n1,a,Open\n", "--columns created=HEADING"}}) {
    EXPECT_THAT(import_text(text).events, HasSubstr(cause));
  }
}

class ImportedExport : public testing::Test, public Workspace {};

TEST_F(ImportedExport, IsRefusedIfNoTypeIsABug) {
  configure(threshold_of_ten);
  const std::string file = write(
      "in.csv",
      "Issue key,Issue Type,Status,Created\nA-1,Oops,Open,2025-01-07\nA-2,Story,Open,2025-01-07\n");
  const Printed refused = run({"import", "app", file});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.said(), AllOf(HasSubstr("Oops, Story"), HasSubstr("--bug-types")));
  EXPECT_EQ(json({"import", "app", file, "--bug-types", "Oops"})["faults"].integer(), 1);
}

TEST(TrackerExports, WarnOfAUsualLimit) {
  std::string text = "Id,Type,Created,Closed\n";
  for (int id = 1; id < 500; ++id) text += fmt::format("{},Bug,2025-01-07,\n", id);
  EXPECT_THAT(import_text(text).notes, Not(HasSubstr("limit")));
  EXPECT_THAT(import_text(text + "500,Task,2025-01-07,\n").notes, HasSubstr("just 500 rows"));
}

TEST(TrackerExports, NeverDoubleInSilenceUnderOtherIds) {
  Workspace work;
  work.configure(Workspace::threshold_of_ten);
  const auto import = [&](const std::string& text) {
    return work.run({"import", "app", work.write("in.csv", text)}).said();
  };
  const auto row = [](const char* id, const char* title = "Rounds") {
    return fmt::format("Id,Type,Created,Closed,Title\n{},Bug,2026-01-07T08:00Z,,{}\n", id, title);
  };
  // Earlier versions stored a tracker's id with its fraction, as a native file still does.
  import("kind,id,at,closed_at\nfault,291.0,2026-01-07T08:00Z,\n");
  import(row("291"));
  EXPECT_THAT(import(row("291.0")), HasSubstr("1 already stored"));
  EXPECT_THAT(split(work.run({"export", "app"}).out, '\n'), SizeIs(2));
  EXPECT_THAT(import(row("PAY-7", "Refunds")), Not(HasSubstr("twice")));
  EXPECT_THAT(import(row("BILL-7", "Refunds again")),
              AllOf(HasSubstr("PAY-7"), HasSubstr("--remove")));
}

}  // namespace
}  // namespace regroup::tracker_exports_test
