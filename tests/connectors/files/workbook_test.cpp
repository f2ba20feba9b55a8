#include "connectors/files/workbook.hpp"

#include <fmt/format.h>

#include <string>
#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/history_file.hpp"
#include "tests/support/workspace.hpp"
#include "tests/support/zip_file.hpp"

namespace regroup::workbook_test {
namespace {

class Workbooks : public testing::Test, public TempDir {
 protected:
  // A line for each event and note, or the error.
  static std::string read(const std::string& file) {
    std::string said;
    try {
      const HistoryFileSummary summary = read_history_file(file, {}, [&](const Event& event) {
        said += fmt::format("{}|{}|{}|{}\n", event.id, event.title, format_time(event.at),
                            event.closed_at ? format_time(*event.closed_at) : "");
      });
      return said + join(summary.notes, "\n");
    } catch (const InputError& error) {
      return error.what();
    }
  }
  std::string read_parts(const std::string& parts) {
    EXPECT_TRUE(write_zip(path("in.xlsx"), parts));
    return read(path("in.xlsx"));
  }
  std::string read_with(const std::string& from, const std::string& to) {
    return read_parts(replace_all(file_text(seeds + "workbook-parts.txt"), from, to));
  }

  std::string seeds = REGROUP_SOURCE_DIR "/tests/fuzz/seeds/";
};

TEST_F(Workbooks, HaveSharedStringsSparseCellsAndDayNumbers) {
  EXPECT_THAT(read(seeds + "issues.xlsx"),
              testing::StartsWith("291|Rounds down|2024-03-04T10:30:00Z|2024-03-19T00:00:00Z\n"
                                  "45355||2024-03-15T09:05:00Z|\nOnly the sheet \"Issues\""));
  // The two systems are 1,462 days apart.
  EXPECT_THAT(read_with("date1904=\"0\"", "date1904=\"1\""), HasSubstr("2028-03-05T10:30:00Z"));
}

TEST_F(Workbooks, NameTheRowOfABadCell) {
  EXPECT_THAT(read_with("<v>45370</v>", "<f>NOW()</f>"),
              HasSubstr(":4: Closed \"=NOW()\" is no time"));
  EXPECT_THAT(read_with("<v>6</v>", "<v>7</v>"), HasSubstr(":4: a cell refers to a text"));
  EXPECT_THAT(read_with("AA7", "ZZZZ7"), HasSubstr(":7: the row has over 16,384 columns"));
  EXPECT_THAT(read_with("name=\"Issues\"", "state='hidden'"),
              HasSubstr("no sheet has a known header"));
}

TEST_F(Workbooks, AreRefusedIfDamagedOrTooLarge) {
  EXPECT_THAT(read(write("cut.xlsx", file_text(seeds + "issues.xlsx").substr(0, 400))),
              HasSubstr("cut off"));
  EXPECT_THAT(read_with("</sst>", ""), HasSubstr("\"xl/strings.xml\" is damaged"));
  EXPECT_THAT(read_with("Our bugs", std::string(most_workbook_bytes, 'a')),
              HasSubstr("unpacks to over 64 MiB"));
}

TEST_F(Workbooks, AreToldFromOtherFormats) {
  EXPECT_THAT(read_parts("issues.csv\nid,created"), HasSubstr("a zip archive; unpack it"));
  EXPECT_THAT(read_parts("application/vnd.oasis.opendocument.spreadsheet\n"),
              HasSubstr("(.ods); save it as .xlsx or CSV"));
  for (const auto& [text, words] : {std::pair{"\xD0\xCF\x11\xE0", "(.xls)"},
                                    {"%PDF-1.7", "a PDF"},
                                    {"<html><table>", "a web page"},
                                    {"<?xml version='1.0'?><rss/>", "is XML"}})
    EXPECT_THAT(read(write("in", text)), AllOf(HasSubstr(words), HasSubstr("as CSV or .xlsx")));
}

}  // namespace
}  // namespace regroup::workbook_test
