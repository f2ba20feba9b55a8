#include "connectors/files/history_file.hpp"

#include <fmt/format.h>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::history_file_test {
namespace {

// One line for each event, or the error.
std::string read(const std::string& text, const HistoryFileOptions& options = {}) {
  const TempDir folder;
  std::string lines;
  try {
    read_history_file(folder.write("in.csv", text), options, [&](const Event& event) {
      lines += fmt::format("{} {} {} {} {}\n", name_of(event.kind), event.id, format_time(event.at),
                           event.closed_at ? format_time(*event.closed_at) : "open", event.title);
    });
  } catch (const InputError& error) {
    return error.what();
  }
  return lines;
}

std::string utf16(std::string_view text, bool big_endian) {
  std::string bytes;
  while (!text.empty()) {
    const char32_t unit = take_code_point(text);
    bytes += {static_cast<char>(big_endian ? unit >> 8U : unit),
              static_cast<char>(big_endian ? unit : unit >> 8U)};
  }
  return bytes;
}

TEST(HistoryFile, ReadsAFileAsPeopleSaveIt) {
  const std::string clean =
      "kind,id,at,closed_at,title\nfault,1,2026-01-13T10:00:00Z,,Café\nrelease,1,2026-01-14T00:00:"
      "00Z,,\n";
  const std::string wanted =
      "fault 1 2026-01-13T10:00:00Z open Café\nrelease 1 2026-01-14T00:00:00Z open \n";
  for (const std::string& text :
       {clean, "\uFEFF" + clean, utf16("\uFEFF" + clean, false), utf16("\uFEFF" + clean, true),
        utf16(clean, false), replace_all(clean, "é", "\xe9"), replace_all(clean, "\n", "\r\n"),
        replace_all(clean, "\n", "\r"), replace_all(clean, "\n", "\n,,,,\n\n"),
        replace_all(clean, ",", " ; "), replace_all(clean, ",", "\t"), "sep=,\n" + clean,
        "Our history, as of May\n\n" + clean,
        replace_all(replace_all(clean, "kind", "\"KIND\""), "fault", "Fault"), clean + clean,
        replace_all(clean, "2026-01-13T10:00:00Z", "1/13/2026 10:00 AM")}) {
    EXPECT_EQ(read(text), wanted) << text;
  }
}

TEST(HistoryFile, NamesTheLineAndTheCause) {
  const std::string start = "kind,id,at,closed_at,title\nfault,1,2026-01-01,,\"two\nlines\"\n";
  for (const auto& [row, words] :
       {std::pair{"bug,2,2026-01-01", "release or fault"},
        {"fault,,2026-01-01", "id is empty"},
        {"fault,2,soon", "is no time"},
        {"fault,2,2026-01-02,2026-01-01", "before at"},
        {"fault,2,2026-01-01,,a,b", "6 fields"},
        {"fault,2,2026-01-01,,\"open", "never closed"},
        {"fault,1,2026-01-05", "line 2 too"},
        {"fault,2,2026-01-01,,\"a\nfault,3,2026-01-01,,\"b\"", "later line"},
        {"fault,2,03/04/2025", "--date-order"}}) {
    EXPECT_THAT(read(start + row), AllOf(HasSubstr("in.csv:4:"), HasSubstr(words)));
  }
  EXPECT_THAT(read(""), HasSubstr("empty"));
  EXPECT_THAT(read("a,b\n1,2\n"), HasSubstr("--columns"));
  EXPECT_THAT(read("kind,id,at,close_at\n"), HasSubstr("no closed_at"));
  EXPECT_THAT(read(start + "fault,2,2026-01-01,,\"" + std::string(most_csv_row_bytes, 'x')),
              HasSubstr("4 MiB"));
}

TEST(HistoryFile, ReadsJiraInManyLanguages) {
  struct Language {
    const char* header;
    const char* bug;
    const char* done;
    const char* month;
  };
  const Language languages[] = {
      {"Issue key,Issue Type,Status,Created,Updated", "Bug", "Done", "Oct"},
      {"Clave de incidencia,Tipo de Incidencia,Estado,Creada,Actualizada", "Error", "Finalizada",
       "oct"},
      {"Clé de ticket,Type de ticket,État,Création,Mise à jour", "Bogue", "Terminé", "oct."},
      {"VORGANGSSCHLÜSSEL,Vorgangstyp,Status,Erstellt,Aktualisiert", "Fehler", "Fertig", "Okt"},
      {"Chave da item,Tipo de item,Status,Criado,Atualizado(a)", "Bug", "Concluído", "out"},
      {"Chiave ticket,Tipo ticket,Stato,Creato,Aggiornato", "Bug", "Completato", "ott"},
      {"Issuecode,Issuetype,Status,Aangemaakt,Bijgewerkt", "Bug", "Gereed", "okt."},
      {"Klucz zgłoszenia,Typ zgłoszenia,Status,Utworzono,Zaktualizowano", "Błąd", "Gotowe", "paź"},
      {"Ключ проблемы,Тип задачи,Статус,Создано,Обновлено", "Ошибка", "Готово", "окт"},
      {"課題キー,課題タイプ,ステータス,作成日,更新日", "バグ", "完了", "10月"},
      {"问题关键字,问题类型,状态,创建日期,已更新", "缺陷", "完成", "十月"},
      {"이슈 키,이슈 유형,상태,만듦,업데이트", "버그", "완료", "10월"}};
  for (const Language& language : languages) {
    EXPECT_EQ(
        read(fmt::format(
            "{0}\nA-1,{1},{2},03/{3}/25 1:05 PM,04/{3}/25 13:05\nA-2,Story,,03/{3}/25 1:05 PM,\n",
            language.header, language.bug, language.done, language.month)),
        "fault A-1 2025-10-03T13:05:00Z 2025-10-04T13:05:00Z \n")
        << language.header;
  }
}

TEST(HistoryFile, ReadsOtherTrackersAndSettlesTheDateOrderFromAnyRow) {
  EXPECT_EQ(
      read("ID,Work Item Type,Title,State,Created Date,Closed Date\n7,Bug,A,Resolved,3/4/2025 "
           "1:00:00 PM,\n8,Task,B,New,3/14/2025 1:00:00 PM,\n"),
      "fault 7 2025-03-04T13:00:00Z open A\n");
  EXPECT_EQ(read("#;Tracker;Status;Created;Closed\n7;Bug;New;03.04.2025 13:00;05.04.2025 13:00\n"),
            "fault 7 2025-04-03T13:00:00Z open \n");
  EXPECT_EQ(
      read("Title,Issue ID,State,Created At (UTC),Closed At (UTC),Labels\nA,7,Closed,2025-04-03 "
           "13:00:00,2025-04-04 13:00:00,\"ui,type::bug\"\nB,8,Open,2025-04-03 13:00:00,,debug\n"),
      "fault 7 2025-04-03T13:00:00Z 2025-04-04T13:00:00Z A\n");
  EXPECT_THAT(read("kind,id,at\nfault,1,13/01/2025\nfault,2,01/13/2025\n"),
              HasSubstr("another order"));
}

TEST(HistoryFile, TakesOptionsForAnyOtherFile) {
  const HistoryFileOptions options{
      .columns = {"id=Nr", "created=Seen", "updated=Touched", "status=Step", "type=Sort"},
      .bug_types = {"oops"},
      .release_types = {"work"},
      .closed_statuses = {"out"},
      .date_order = HistoryFileOptions::DateOrder::day_first,
      .zone = TimeZone::named("Asia/Tokyo")};
  EXPECT_EQ(read("Nr,Sort,Step,Seen,Touched\n1,Oops,in,03/04/2025 09:00,\n2,Work,Out,03/04/2025 "
                 "09:00,04/04/2025 09:00\n",
                 options),
            "fault 1 2025-04-03T00:00:00Z open \nrelease 2 2025-04-04T00:00:00Z open \n");
}

// The counts are those of exports/README.md.
TEST(HistoryFile, ReadsRealExports) {
  REQUIRE_SHARED("exports");
  for (const auto& [name, rows, bugs, open] : {std::tuple{"jira-cloud-en", 219, 157, 32},
                                               {"jira-cloud-es", 43, 5, 2},
                                               {"jira-cloud-fr", 49, 49, 49},
                                               {"redmine-en", 281, 4, 4},
                                               {"bugzilla", 300, 270, 149},
                                               {"gitlab", 11, 0, 0}}) {
    const HistoryFileSummary summary = read_history_file(
        shared_path(fmt::format("exports/{}.csv", name)), {}, [](const Event&) {});
    EXPECT_EQ(std::tuple(summary.rows, summary.faults, summary.open_faults),
              std::tuple(rows, bugs, open))
        << name;
  }
}

}  // namespace
}  // namespace regroup::history_file_test
