#include "connectors/sources/polling/filters.hpp"

#include <algorithm>
#include <utility>

#include "connectors/base/text.hpp"
#include "connectors/http/route.hpp"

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

std::optional<Selection> select(const Settings& half, const Names& kinds) {
  if (!half) return std::nullopt;
  if (half.is_map()) return Selection{half["from"].choice(kinds).value_or(kinds.front()), half};
  const Settings no_options = half.without_value();
  if (half.items().empty()) return Selection{kinds.front(), no_options};
  if (is_one_of(*half.text(), Names{"true", "false", "yes", "no", "on", "off"})) {
    return *half.flag() ? std::optional(Selection{kinds.front(), no_options}) : std::nullopt;
  }
  return Selection{*half.choice(kinds), no_options};
}

}  // namespace

ItemFilter::ItemFilter(const Settings& settings, Style style)
    : style_(style),
      labels_(settings["labels"].texts()),
      required_labels_(settings["require_labels"].texts()),
      excluded_labels_(settings["exclude_labels"].texts()),
      milestones_(settings["milestone"].texts()),
      excluded_authors_(settings["exclude_authors"].texts()),
      excludes_bots_(settings["exclude_bots"].flag().value_or(false)) {
  if (style == Style::merges) return;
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
    if (style == Style::labelled) labels_ = {"bug", "*/bug", "*:bug", "*: bug"};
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

void judge_fault(const ItemFilter& filter, const Traits& traits, Event fault, Page& page) {
  for (const Names* names :
       {&traits.labels, &traits.types, &traits.components, &traits.priorities}) {
    page.names.insert(names->begin(), names->end());
  }
  if (filter.passes(traits)) {
    page.events.push_back(std::move(fault));
  } else {
    page.retractions.push_back({EventKind::fault, fault.id, fault.changed_at.value_or(fault.at)});
  }
}

std::optional<Selection> select_releases(const Settings& settings, Source& source,
                                         const Names& kinds) {
  std::optional<Selection> selection = select(settings["releases"], kinds);
  source.gives_releases = selection.has_value();
  return selection;
}

std::optional<Selection> select_faults(const Settings& settings, Source& source,
                                       const Names& kinds) {
  std::optional<Selection> selection = select(settings["faults"], kinds);
  source.gives_faults = selection.has_value();
  return selection;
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

void authorize_as_user(const Settings& settings, const std::string& token, Server& server) {
  if (const std::optional<std::string> user = settings["user"].text()) {
    server.headers.emplace_back("Authorization", basic_login(*user, token, server.redactor));
  } else if (!token.empty()) {
    server.headers.emplace_back("Authorization", "Bearer " + token);
  }
}

std::string connect_source(const Settings& settings, Source& source,
                           const std::string& default_url) {
  Server& server = source.server;
  const Settings url =
      default_url.empty() ? settings.required("url", "https://example.org") : settings["url"];
  server.url = url ? read_public_url(url) : default_url;
  server.route = read_route(settings, server.redactor);
  server.headers = {{"Accept", "application/json"}};
  std::string token = settings["token"].secret().value_or("");
  server.redactor.add(token);
  return token;
}

}  // namespace regroup
