#pragma once

#include <string>
#include <string_view>

// The words of trackers' exports, in their commonest languages. Each list is written as folded()
// gives it, separated by "|", with the preferred heading first.
namespace regroup {

// Composed and in lower case, with plain apostrophes, and spaces for underscores.
[[nodiscard]] std::string folded(std::string_view text);
[[nodiscard]] bool is_among(std::string_view text, std::string_view words);

extern const std::string_view jira_key_headings;
extern const std::string_view title_headings;
extern const std::string_view type_headings;
extern const std::string_view label_headings;
extern const std::string_view severity_headings;
extern const std::string_view status_headings;
extern const std::string_view category_headings;
extern const std::string_view created_headings;
extern const std::string_view updated_headings;
extern const std::string_view closed_headings;
extern const std::string_view category_changed_headings;
extern const std::string_view id_headings;
extern const std::string_view mantis_headings;
extern const std::string_view priority_headings;
extern const std::string_view assignee_headings;
extern const std::string_view resolution_headings;
extern const std::string_view pull_request_headings;

extern const std::string_view bug_words;
extern const std::string_view done_words;
extern const std::string_view resolved_words;  // Done in some trackers, and not yet in others.
extern const std::string_view open_words;
extern const std::string_view wish_words;        // Severities that are no fault.
extern const std::string_view unresolved_words;  // Resolutions that mean "not resolved".
extern const std::string_view nothing_words;     // How scripts write an empty value.

extern const std::string_view unassigned_words;

}  // namespace regroup
