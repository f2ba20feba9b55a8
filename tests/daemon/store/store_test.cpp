#include <fmt/format.h>

#include <random>

#include "daemon/store/event_reader.hpp"
#include "daemon/store/event_writer.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/schema.hpp"
#include "daemon/store/stored_form.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::store_test {
namespace {

class Store : public testing::Test, public Workspace {
 protected:
  Store() { configure(threshold_of_ten); }
};

TEST_F(Store, RefusesANewerOrForeignOrDamagedFileUntouched) {
  for (const auto& [script, words] : {std::pair{"PRAGMA user_version = 99", "newer regroup"},
                                      {"CREATE TABLE other (a)", "another program"},
                                      {"", "restore a backup"}}) {
    write("regroup.db", *script == '\0' ? std::string(5000, 'x') : "");
    if (*script != '\0') Database(path("regroup.db")).execute(script);
    const std::string before = file_text(path("regroup.db"));
    for (const Words& command : {Words{"run", "--once"}, {"status"}, {"done", "app"}}) {
      const Printed printed = run(command);
      EXPECT_EQ(printed.status, 1);
      EXPECT_THAT(printed.err, HasSubstr(words));
    }
    EXPECT_EQ(file_text(path("regroup.db")), before);
  }
}

TEST_F(Store, MigratesWhollyOrNotAtAll) {
  add_faults(3);
  Database database(path("regroup.db"));
  std::vector<std::string_view> scripts(migrations().begin(), migrations().end());
  scripts.insert(scripts.end(), {"CREATE TABLE later AS SELECT key FROM events", "no SQL"});
  EXPECT_THROW(migrate(database, scripts), StoreError);
  EXPECT_EQ(database.value<std::size_t>("PRAGMA user_version"), migrations().size());
  scripts.pop_back();
  migrate(database, scripts);
  EXPECT_EQ(database.value<int>("SELECT count(*) FROM later"), 3);
}

TEST_F(Store, NestsTransactions) {
  using enum Transaction::Kind;
  Database database("");
  database.execute("CREATE TABLE t (n)");
  const auto insert = [&](int number, bool keep) {
    Transaction inner(database, repeatable);
    database.run("INSERT INTO t (n) VALUES (?)", number);
    if (keep) inner.commit();
  };
  for (const bool keep : {true, false}) {
    Transaction outer(database, repeatable);
    insert(1, true);
    insert(10, false);
    insert(100, true);
    EXPECT_THROW(const Transaction stronger(database, durable), std::logic_error);
    if (keep) outer.commit();
  }
  EXPECT_EQ(database.value<int>("SELECT sum(n) FROM t"), 101);
}

TEST_F(Store, ReadsBackEachStoredExplanationFieldForField) {
  for (const std::string settings : {"team_size: 10", "team_size: 10, modules: 90"}) {
    configure(settings);
    for (int week = 0; week < 12; ++week) {
      pass(std::chrono::weeks{1});
      import_rows(fmt::format("release,a{0},{0}\nrelease,b{0},{1}\n", format_time(now()),
                              format_time(now() - std::chrono::days{week % 5})));
      add_faults(1);
    }
  }
  Database database(path("regroup.db"));
  std::string all;
  Rows rows = database.query("SELECT reasons FROM recommendations");
  for (std::string text; rows.next(text); all += text)
    EXPECT_EQ(to_stored_text(explanation_from(text)), text);
  EXPECT_THAT(all, AllOf(HasSubstr("missing"), HasSubstr("lasting_share"),
                         HasSubstr("variance_over_mean"), HasSubstr("remaining_if_going_on")));
  EXPECT_THROW(static_cast<void>(explanation_from(R"({"threshold_rule": "other"})")), StoreError);
}

TEST_F(Store, RebuildsTheCountAtAnyPastTime) {
  Database database = open_for_writing(path("regroup.db"));
  const Project project = project_from("{team_size: 1, sources: [{type: file, path: a.csv}]}");
  const StoredProject stored = register_project(database, project);
  std::mt19937 random(3);
  std::map<int, Event> faults;
  std::map<Instant, int> counts;
  int open = 0;
  Transaction transaction(database, Transaction::Kind::repeatable);
  for (int step = 0; step < 300; ++step) {
    pass(std::chrono::hours{1});
    const int id = static_cast<int>(random() % 40);
    const auto [entry, is_new] =
        faults.try_emplace(id, Event{.id = std::to_string(id), .at = now()});
    Event& fault = entry->second;
    const Event older = fault;
    fault.changed_at = now();
    fault.closed_at = is_new || fault.closed_at ? std::nullopt : std::optional(now());
    counts[now()] = open += fault.closed_at ? -1 : 1;
    EventWriter writer(database, stored.id, stored.sources[0].id, Generation::first, now());
    writer.put(fault);
    writer.apply_deferred_closings();
    EXPECT_EQ(writer.put(is_new ? fault : older), EventWriter::Effect::none);
  }
  History history = outline_history(project, stored, Seconds{60}, now());
  fill_history(database, stored, history);
  std::map<Instant, int> rebuilt;
  open = 0;
  for (const Change& change : changes_of(history))
    rebuilt[change.at] = open += change.kind == Change::Kind::closing ? -1 : 1;
  EXPECT_EQ(rebuilt, counts);
}

TEST_F(Store, ImportsAllOrNothingAndTwiceChangesNothing) {
  const std::string rows =
      "kind,id,at,closed_at,title\nrelease,1,2026-01-01T00:00:00Z,,\nfault,'-1,2026-01-02T00:00:"
      "00Z,2026-01-03T00:00:00Z,\"'=SUM(1,2) \"\"x\"\"\"\n";
  EXPECT_EQ(json({"import", "app", write("a.csv", rows), "--dry-run"})["added"].integer(), 2);
  EXPECT_FALSE(std::filesystem::exists(path("regroup.db")));
  EXPECT_EQ(run({"import", "app", write("b.csv", rows + "fault,2,2062-01-01\n")}).status, 2);
  EXPECT_EQ(status()["releases"].integer(), 0);
  json({"import", "app", path("a.csv")});
  const std::string before = file_text(path("regroup.db"));
  EXPECT_EQ(json({"import", "app", path("a.csv")})["unchanged"].integer(), 2);
  EXPECT_EQ(file_text(path("regroup.db")), before);
  EXPECT_EQ(run({"export", "app"}).out, rows);
  EXPECT_EQ(json({"import", "app", path("a.csv"), "--remove"})["removed"].integer(), 2);
  EXPECT_EQ(status()["releases"].integer(), 0);
}

TEST_F(Store, RestoresFromABackup) {
  add_faults(10);
  json({"backup", path("copy.db")});
  EXPECT_EQ(run({"backup", path("copy.db")}).status, 2);
  EXPECT_EQ(run({"backup", path("regroup.db"), "--force"}).status, 2);
  EXPECT_EQ(run({"report", "app", "--output", path("copy.db")}).status, 2);
  json({"done", "app"});
  std::filesystem::rename(path("copy.db"), path("regroup.db"));
  round();
  EXPECT_EQ(status()["state"].text(), "due");
  EXPECT_THAT(events(), SizeIs(1));
}

}  // namespace
}  // namespace regroup::store_test
