#include "connectors/files/github_issues.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "connectors/base/json.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_json_file_bytes = std::size_t{32} << 20U;
constexpr std::size_t default_gh_limit = 30;
constexpr std::string_view gh_command =
    "gh issue list --state all --limit 100000 --json "
    "number,title,state,stateReason,labels,assignees,url,createdAt,closedAt";

// Each field's name in gh and in the REST API. The API's "url" is not for browsers, so it comes
// second.
constexpr std::array<std::pair<std::string_view, std::string_view>, 12> issue_fields{
    {{"number", "number"},
     {"title", "title"},
     {"state", "state"},
     {"stateReason", "state_reason"},
     {"labels", "labels"},
     {"assignees", "assignees"},
     {"html_url", "url"},
     {"issueType", "type"},
     {"createdAt", "created_at"},
     {"updatedAt", "updated_at"},
     {"closedAt", "closed_at"},
     {"pullRequest", "pull_request"}}};

std::string cell_of(const JsonView& value) {
  if (value.is_list()) return join(value.texts(), "\n") + "\n";
  return value.is_object() ? value["name"].text() : value.text();
}

class GitHubIssues : public IssueTable {
 public:
  GitHubIssues(std::vector<JsonView> items, std::string_view text, const ColumnMap& mapped)
      : items_(std::move(items)) {
    CsvRow header;
    for (const auto& [gh, rest] : issue_fields) {
      // Search the raw text, because a field that is null in every issue still counts as present.
      const auto is_there = [&](std::string_view key) {
        return text.find(fmt::format("\"{}\"", key)) != std::string_view::npos;
      };
      if (!items_.empty() && !is_there(gh) && !is_there(rest)) continue;
      header.emplace_back(gh);
      fields_.emplace_back(gh, rest);
    }
    const auto has = [&](std::string_view field) {
      return std::find(header.begin(), header.end(), field) != header.end();
    };
    for (const std::string_view field :
         {"number", "createdAt", has("closedAt") ? "closedAt" : "state"}) {
      if (!has(field))
        throw RowError(fmt::format(
            "this JSON has no field \"{}\"; export CSV, or for GitHub use: {}", field, gh_command));
    }
    layout_ = recognise_header(header, mapped).value();
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  [[nodiscard]] std::string_view syntax() const override { return "JSON"; }

  bool next(CsvRow& row, long long& place) override {
    if (taken_ == items_.size()) return false;
    const JsonView& item = items_[taken_++];
    place = static_cast<long long>(taken_);
    row.clear();
    for (const auto& [gh, rest] : fields_) {
      const JsonView value = item[gh].present() ? item[gh] : item[rest];
      if (gh == "assignees")
        row.push_back(value.items().empty() ? "" : value.items().front()["login"].text());
      else
        row.push_back(gh == "pullRequest" ? (value.is_object() ? "true" : "") : cell_of(value));
    }
    return true;
  }

  [[nodiscard]] std::string note() const override {
    return items_.size() == default_gh_limit
               ? "The file has 30 issues, which is where gh stops unless it is given --limit."
               : "";
  }

 private:
  std::vector<JsonView> items_;
  std::vector<std::pair<std::string_view, std::string_view>> fields_;
  std::size_t taken_ = 0;
  Layout layout_;
};

}  // namespace

std::unique_ptr<IssueTable> open_github_issues(std::string text, TextReader& file,
                                               const ColumnMap& mapped) {
  for (std::string piece; file.read(piece);) {
    text += piece;
    if (text.size() > most_json_file_bytes)
      throw RowError(
          fmt::format("this JSON is over the limit of {} MiB; ask for fewer fields, as in: {}",
                      most_json_file_bytes >> 20U, gh_command));
  }
  const auto document = JsonView::parse(text);
  if (!document)
    throw RowError(fmt::format(
        "this begins as JSON, but cannot be read ({}); export CSV, or for GitHub use: {}",
        document.error(), gh_command));
  if (!document->is_list())
    throw RowError(
        fmt::format("this is JSON, but no list of GitHub issues; export CSV, or for GitHub use: {}",
                    gh_command));
  return std::make_unique<GitHubIssues>(document->items(), text, mapped);
}

}  // namespace regroup
