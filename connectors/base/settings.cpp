#include "connectors/base/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup {

using NodeKind = SettingNode::Kind;

std::string SettingsFile::place_of(const SettingNode& node) const {
  if (node.line == 0) return "--set";
  return fmt::format("{}:{}", (node.file == 0 ? path : included.at(node.file - 1)).string(),
                     node.line);
}

Settings::Settings(const SettingNode& root, const SettingsFile& file)
    : node_(&root), file_(&file), place_(&root) {}

Settings Settings::child(const SettingNode* node, std::string name) const {
  Settings view = *this;
  view.node_ = node;
  view.name_ = std::move(name);
  if (node != nullptr) view.place_ = node;
  return view;
}

bool Settings::is_map() const { return node_ != nullptr && node_->kind == NodeKind::map; }

Settings Settings::operator[](std::string_view key) const {
  const SettingNode* found = nullptr;
  if (is_map()) {
    if (std::find(node_->asked.begin(), node_->asked.end(), key) == node_->asked.end()) {
      node_->asked.emplace_back(key);
    }
    for (const SettingNode& entry : node_->children) {
      if (entry.key == key && !entry.set_aside) found = &entry;
    }
  } else if (node_ != nullptr && node_->kind != NodeKind::empty) {
    fail(fmt::format("must hold keys and values, such as {{{}: …}}", key));
  }
  return child(found, name_.empty() ? std::string(key) : fmt::format("{}.{}", name_, key));
}

Settings Settings::required(std::string_view key, std::string_view example) const {
  Settings value = (*this)[key];
  if (value) return value;
  const std::vector<std::string> wanted{std::string(key)};
  for (std::size_t i = 0; is_map() && i < node_->children.size(); ++i) {
    const SettingNode& entry = node_->children[i];
    if (entry.set_aside) continue;
    if (!is_one_of(entry.key, node_->asked) ? closest(entry.key, wanted).has_value()
                                            : lowercase(entry.key) == key) {
      (*this)[entry.key].fail(fmt::format("is an unknown key; did you mean \"{}\"?", key));
    }
  }
  value.fail(fmt::format("is missing; add a line such as \"{}: {}\"", key, example));
}

std::vector<Settings> Settings::items() const {
  if (node_ == nullptr || node_->kind == NodeKind::empty) return {};
  if (node_->kind != NodeKind::list) return {*this};
  std::vector<Settings> views;
  for (const SettingNode& item : node_->children) {
    if (!item.set_aside)
      views.push_back(child(&item, fmt::format("{}[{}]", name_, &item - node_->children.data())));
  }
  return views;
}

std::vector<Settings> Settings::entries() const {
  if (node_ == nullptr || node_->kind == NodeKind::empty) return {};
  if (!is_map()) fail("must hold names, each followed by a colon and its settings");
  std::vector<Settings> views;
  node_->asked = {"*"};
  for (const SettingNode& entry : node_->children) {
    if (!entry.set_aside) views.push_back(child(&entry, name_ + "." + entry.key));
  }
  return views;
}

std::optional<std::string> Settings::text() const {
  if (node_ == nullptr) return std::nullopt;
  if (node_->kind == NodeKind::list || is_map())
    fail("must be a single value, not a list or a map");
  if (trim(node_->scalar).empty()) fail("has no value; give it one, or remove the line");
  return std::string(trim(node_->scalar));
}

std::vector<std::string> Settings::texts() const {
  std::vector<std::string> all;
  for (const Settings& item : items()) all.push_back(*item.text());
  return all;
}

std::optional<std::string> Settings::choice(const std::vector<std::string>& options) const {
  if (node_ == nullptr) return std::nullopt;
  std::string value = lowercase(*text());
  if (!is_one_of(value, options)) fail_value("is not known; " + suggest(value, options));
  return value;
}

std::optional<bool> Settings::flag() const {
  if (node_ == nullptr) return std::nullopt;
  const std::string value = lowercase(*text());
  if (value == "true" || value == "yes" || value == "on") return true;
  if (value == "false" || value == "no" || value == "off") return false;
  fail_value("is not a yes or no; write true or false");
}

std::optional<double> Settings::number(double least, double most) const {
  if (node_ == nullptr) return std::nullopt;
  const std::optional<double> value = parse_number(*text());
  if (!value)
    fail_value("is not a number; write digits only, with a point for decimals, as 4 or 2.5");
  if (*value < least || *value > most) {
    fail_value(fmt::format("is out of range; use a value from {:.10g} to {:.10g}", least, most));
  }
  return value;
}

std::optional<int> Settings::integer(int least, int most) const {
  const std::optional<double> value = number(least, most);
  if (!value) return std::nullopt;
  // Refuse "1.000", which means a thousand in much of Europe.
  if (*value != std::floor(*value) || text()->ends_with(".000")) {
    fail_value("is not a whole number; write digits only");
  }
  return static_cast<int>(*value);
}

std::optional<Seconds> Settings::duration(const DayLengths& lengths) const {
  if (node_ == nullptr) return std::nullopt;
  const auto value = parse_duration(*text(), lengths);
  if (!value) fail_value(value.error());
  return *value;
}

std::optional<Seconds> Settings::positive_duration(const DayLengths& lengths) const {
  const std::optional<Seconds> value = duration(lengths);
  if (value && value->count() < 0.001) fail_value("is no time at all; use a longer duration");
  return value;
}

std::optional<std::filesystem::path> Settings::path() const {
  if (node_ == nullptr) return std::nullopt;
  return (std::filesystem::absolute(file_->path).parent_path() / *text()).lexically_normal();
}

std::string Settings::canonical(const std::vector<std::string>& without) const {
  if (node_ == nullptr) return "";
  std::vector<std::string> parts;
  for (const SettingNode& entry : node_->children) {
    if (!is_one_of(entry.key, without)) parts.push_back(entry.key + child(&entry, "").canonical());
  }
  if (is_map()) std::sort(parts.begin(), parts.end());
  return fmt::format("({}{})", node_->scalar, join(parts, ","));
}

void Settings::fail(std::string_view problem) const {
  throw SettingError(one_line(fmt::format("{}: {} {}", file_->place_of(*place_),
                                          name_.empty() ? "the file" : name_, problem)),
                     place_);
}

void Settings::fail_value(std::string_view problem) const {
  fail(fmt::format("\"{}\" {}", shorten(node_->scalar, 80), problem));
}

void Settings::reject_unknown_keys() const {
  if (node_ == nullptr) return;
  if (node_->kind == NodeKind::list) {
    for (const Settings& item : items()) item.reject_unknown_keys();
    return;
  }
  const std::vector<std::string>& known = node_->asked;
  for (const SettingNode& entry : node_->children) {
    if (entry.set_aside) continue;
    // "token:abc", with its space missing, is one long key that holds a secret.
    const std::string key = entry.key.substr(0, entry.key.find_first_of(":="));
    const Settings view = child(&entry, name_.empty() ? key : name_ + "." + key);
    if (known != std::vector<std::string>{"*"} &&
        std::find(known.begin(), known.end(), entry.key) == known.end()) {
      if (key != entry.key) view.fail("needs a colon and a space before its value");
      view.fail("is an unknown key; " + (known.empty() ? "remove it" : suggest(key, known)));
    }
    view.reject_unknown_keys();
  }
}

}  // namespace regroup
