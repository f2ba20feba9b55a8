#include "connectors/files/export_formats.hpp"

#include <vector>

#include "connectors/files/vocabulary.hpp"

namespace regroup {

std::span<const ExportFormat> export_formats() {
  constexpr std::string_view youtrack_id = "issue id|id задачи|id readable";
  static const std::vector<ExportFormat> formats{
      {.name = "native",
       .signs = {"kind", "id|at"},
       .id = "id",
       .fault_column = FaultColumn::kind,
       .in_utc = true},
      {.name = "Jira", .signs = {jira_key_headings}, .id = jira_key_headings},
      {.name = "Bugzilla",
       .signs = {"bug id"},
       .id = "bug id",
       .fault_column = FaultColumn::severity},
      {.name = "Azure DevOps",
       .signs = {"work item type"},
       .id = "id|work item id",
       .resolved_is_open = true},
      {.name = "Redmine", .signs = {"#", type_headings}, .id = "#", .resolved_is_open = true},
      {.name = "GitLab",
       .signs = {"issue id|iid", "created at (utc)|created at"},
       .id = "issue id|iid",
       .fault_column = FaultColumn::labels,
       .in_utc = true},
      {.name = "Jira", .signs = {"key", type_headings, created_headings}, .id = "key"},
      {.name = "Linear",
       .signs = {"id", "team", "canceled|cycle number"},
       .id = "id",
       .fault_column = FaultColumn::labels,
       .closed = "completed",
       .cancelled = "canceled",
       .in_utc = true,
       .clears_closing_time = true},
      {.name = "YouTrack",
       .signs = {youtrack_id, "project|проект", "tags|теги|тэги|state|состояние"},
       .id = youtrack_id,
       .clears_closing_time = true},
      {.name = "Mantis",
       .signs = {"id", mantis_headings},
       .id = "id",
       .fault_column = FaultColumn::severity,
       .pads_ids = true},
      // The remaining formats use an API's field names as headings.
      {.name = "GitHub",
       .signs = {"number|issue number", "created at"},
       .id = "number|issue number",
       .fault_column = FaultColumn::labels,
       .in_utc = true},
      {.name = "Bugzilla",
       .signs = {"id", "creation time|creation ts", severity_headings},
       .id = "id",
       .fault_column = FaultColumn::severity},
      {.name = "Redmine",
       .signs = {"id", "tracker", "created on"},
       .id = "id",
       .resolved_is_open = true},
      {.name = "generic",
       .signs = {id_headings, created_headings},
       .id = id_headings,
       .fault_column = FaultColumn::none}};
  return formats;
}

const ExportFormat& mapped_format() {
  static const ExportFormat format{
      .name = "mapped", .id = id_headings, .fault_column = FaultColumn::none};
  return format;
}

}  // namespace regroup
