#include "connectors/sources/trackers/item_filter.hpp"

#include <algorithm>
#include <utility>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

using Names = std::vector<std::string>;

bool any_matches(const Names& values, const Names& patterns) {
  return std::any_of(values.begin(), values.end(),
                     [&](const std::string& value) { return matches_any(value, patterns); });
}

bool allowed_by(const Names& patterns, const Names& values) {
  return patterns.empty() || any_matches(values, patterns);
}

std::vector<JsonView> one_or_many(const JsonView& values) {
  return values.is_list() ? values.items() : std::vector{values};
}

}  // namespace

std::string Mark::key() const {
  return std::string(name_of(facet)) + (id.empty() ? "=" + lowercase(name) : "#" + id);
}

Names& Traits::names(Facet facet) {
  switch (facet) {
    case Facet::label:
      return labels;
    case Facet::type:
      return types;
    case Facet::component:
      return components;
    case Facet::priority:
      return priorities;
    case Facet::milestone:
      return milestones;
    case Facet::reason:
      break;
  }
  return reasons;
}

void Traits::add(Mark mark) {
  names(mark.facet).push_back(mark.name);
  if (!mark.name.empty()) marks.push_back(std::move(mark));
}

void Traits::add(Facet facet, const JsonView& values, std::string_view name_field) {
  for (const JsonView& value : one_or_many(values))
    add({facet, value["id"].text(), (value.is_object() ? value[name_field] : value).text()});
}

void Traits::add_with_ids(Facet facet, const JsonView& values) {
  add(facet, values);
  for (const JsonView& value : one_or_many(values))
    names(facet).insert(names(facet).end(), {value["untranslatedName"].text(), value["id"].text()});
}

ItemFilter::ItemFilter(const Settings& settings, Style style)
    : style_(style),
      written_form_(fingerprint(settings.is_map() ? settings.canonical() : "")),
      labels_(settings["labels"].texts()),
      required_labels_(settings["require_labels"].texts()),
      excluded_labels_(settings["exclude_labels"].texts()),
      milestones_(settings["milestone"].texts()),
      excluded_authors_(settings["exclude_authors"].texts()),
      excludes_bots_(settings["exclude_bots"].flag().value_or(false)) {
  const Names bug_labels{"bug", "*/bug", "*:bug", "*: bug"};
  if (style == Style::work && labels_.empty() && required_labels_.empty())
    excluded_labels_.insert(excluded_labels_.end(), bug_labels.begin(), bug_labels.end());
  if (style == Style::merges || style == Style::work) return;
  types_ = settings["types"].texts();
  if (style == Style::typed) {
    if (types_.empty()) types_ = settings["trackers"].texts();  // Redmine's word.
    components_ = settings["components"].texts();
    priorities_ = settings["priorities"].texts();
  }
  for (const Names* names : {&labels_, &required_labels_, &types_, &components_, &priorities_}) {
    written_.insert(written_.end(), names->begin(), names->end());
  }
  if (labels_.empty() && required_labels_.empty() && types_.empty()) {
    types_ = {"Bug"};
    if (style == Style::labelled) labels_ = bug_labels;
  }
}

bool ItemFilter::passes(const Traits& traits) const {
  const bool either = style_ == Style::labelled && !labels_.empty() && !types_.empty();
  const bool by_label = allowed_by(labels_, traits.labels);
  const bool by_type = allowed_by(types_, traits.types);
  const bool is_bot =
      traits.by_bot || matches_any(traits.author, Names{"*[bot]", "*-bot", "*_bot", "*_bot_*"});
  return (either ? by_label || by_type : by_label && by_type) &&
         std::all_of(
             required_labels_.begin(), required_labels_.end(),
             [&](const std::string& label) { return any_matches(traits.labels, {label}); }) &&
         !any_matches(traits.labels, excluded_labels_) &&
         allowed_by(components_, traits.components) && allowed_by(priorities_, traits.priorities) &&
         allowed_by(milestones_, traits.milestones) &&
         !matches_any(traits.author, excluded_authors_) && !(excludes_bots_ && is_bot);
}

bool ItemFilter::wants(const Mark& mark) const {
  switch (mark.facet) {
    case Facet::label:
      return matches_any(mark.name, labels_) || matches_any(mark.name, required_labels_);
    case Facet::type:
      return matches_any(mark.name, types_);
    case Facet::component:
      return matches_any(mark.name, components_);
    case Facet::priority:
      return matches_any(mark.name, priorities_);
    case Facet::milestone:
      return matches_any(mark.name, milestones_);
    case Facet::reason:
      break;
  }
  return false;
}

bool ItemFilter::mentions(Facet facet, const std::string& name) const {
  return wants({facet, "", name}) || (facet == Facet::label && matches_any(name, excluded_labels_));
}

Facet ItemFilter::group_of(Facet facet) const {
  return style_ == Style::labelled && facet == Facet::type ? Facet::label : facet;
}

ItemFilter release_issue_filter(const Selection& releases, std::string_view example) {
  if (!releases.options["trackers"]) {
    static_cast<void>(releases.options.required("types", "[" + std::string(example) + "]"));
  }
  return {releases.options, ItemFilter::Style::typed};
}

Event release_on_closing(Event issue) {
  issue.kind = EventKind::release;
  issue.at = *std::exchange(issue.closed_at, std::nullopt);
  return issue;
}

}  // namespace regroup
