#include "daemon/config/yaml.hpp"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

using Kind = SettingNode::Kind;

[[noreturn]] void refuse_yaml(const std::string& file, int line, std::string_view problem) {
  throw InputError(one_line(fmt::format("{}:{}: {}", file, line, problem)));
}

std::string too_deep() {
  return fmt::format("values are nested over {} deep; check the brackets and the indentation",
                     most_yaml_depth);
}

// A long text counts as many values, so that aliases cannot multiply it either.
std::size_t weight_of(const SettingNode& node, std::size_t depth) {
  if (depth > most_yaml_depth) return most_aliased_values + 1;
  std::size_t weight = 1 + (node.key.size() + node.scalar.size()) / 100;
  for (const SettingNode& child : node.children) weight += weight_of(child, depth + 1);
  return weight;
}

// Word processors curl the quotes around a value.
std::string without_curly_quotes(const std::string& text) {
  const bool curled = text.size() >= 6 && ((text.starts_with("“") && text.ends_with("”")) ||
                                           (text.starts_with("‘") && text.ends_with("’")));
  return curled ? text.substr(3, text.size() - 6) : text;
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(std::string file, YamlBatch& batch) : file_(std::move(file)), batch_(&batch) {}

  SettingNode take_root() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({.line = mark.line + 1}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    add({.kind = Kind::scalar,
         .scalar = tag == "?" ? without_curly_quotes(value) : value,
         .line = mark.line + 1},
        anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      refuse_yaml(file_, mark.line + 1, "an alias refers to itself; write the value out");
    charge(found->second, mark.line + 1);
    add(found->second, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    begin(Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    begin(Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { end(); }
  void OnMapEnd() override { end(); }

 private:
  struct Level {
    SettingNode node;
    YAML::anchor_t anchor;
    std::optional<SettingNode> key;
    std::set<std::string> keys;
    std::vector<SettingNode> merged;
  };

  void charge(const SettingNode& copied, int line) {
    batch_->aliased += weight_of(copied, levels_.size());
    if (batch_->aliased > most_aliased_values) {
      refuse_yaml(file_, line,
                  fmt::format("aliases expand to over {} values, or too deep; use fewer",
                              grouped(most_aliased_values)));
    }
  }

  void begin(Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (levels_.size() >= most_yaml_depth) refuse_yaml(file_, mark.line + 1, too_deep());
    levels_.push_back({{.kind = kind, .line = mark.line + 1}, anchor});
  }

  void end() {
    Level level = std::move(levels_.back());
    levels_.pop_back();
    for (SettingNode& map : level.merged) {
      for (SettingNode& entry : map.children) {
        if (level.keys.insert(entry.key).second) level.node.children.push_back(std::move(entry));
      }
    }
    add(std::move(level.node), level.anchor);
  }

  void add(SettingNode node, YAML::anchor_t anchor) {
    node.file = batch_->file;
    if (anchor != YAML::NullAnchor) {
      charge(node, node.line);
      anchors_[anchor] = node;
    }
    if (levels_.empty()) {
      if (node.kind == Kind::empty) return;
      if (root_.kind != Kind::empty)
        refuse_yaml(file_, node.line, "a second document begins here; join it to the first");
      root_ = std::move(node);
    } else if (levels_.back().node.kind == Kind::list) {
      levels_.back().node.children.push_back(std::move(node));
    } else {
      add_to_map(levels_.back(), std::move(node));
    }
  }

  void add_to_map(Level& level, SettingNode node) const {
    if (!level.key) {
      if (node.kind != Kind::scalar)
        refuse_yaml(file_, node.line,
                    "a key must be a name; check the colons and brackets, or quote it");
      level.key = std::move(node);
      return;
    }
    node.key = trim(level.key->scalar);
    node.line = level.key->line;
    level.key.reset();
    if (node.key == "<<") {
      if (node.kind == Kind::list)
        level.merged = std::move(node.children);
      else
        level.merged.push_back(std::move(node));
    } else if (level.keys.insert(node.key).second) {
      level.node.children.push_back(std::move(node));
    } else {
      refuse_yaml(file_, node.line,
                  fmt::format("{} is written twice; keep one",
                              shorten(node.key.substr(0, node.key.find(':')), 80)));
    }
  }

  std::string file_;
  YamlBatch* batch_;
  SettingNode root_;
  std::vector<Level> levels_;
  std::map<YAML::anchor_t, SettingNode> anchors_;
};

// Checks the lines first, since yaml-cpp silently misreads tabs, and consumes a whole run of
// brackets before it reports any of them.
void screen_lines(const std::string& text, const std::string& file) {
  std::istringstream lines(text);
  std::size_t brackets = 0;
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    const std::size_t content = line.find_first_not_of(" \t");
    if (content == std::string::npos || line[content] == '#') continue;
    if (brackets == 0 && line.find('\t') < content)
      refuse_yaml(file, number, "the line is indented with a tab; use spaces");
    for (const char c : line) {
      if (c == '[' || c == '{') ++brackets;
      if ((c == ']' || c == '}') && brackets > 0) --brackets;
      if (brackets > 1000) refuse_yaml(file, number, too_deep());
      if (c == '\0') refuse_yaml(file, number, "this is not a text file; save it as plain text");
    }
  }
}

void forget_lines(SettingNode& node) {
  node.line = 0;
  for (SettingNode& child : node.children) forget_lines(child);
}

}  // namespace

SettingNode parse_yaml(const std::string& text, const std::string& file) {
  YamlBatch alone;
  return parse_yaml(text, file, alone);
}

SettingNode parse_yaml(const std::string& text, const std::string& file, YamlBatch& batch) {
  const std::string spaced = replace_all(text, "\u00a0", " ");  // As pasted from a web page.
  screen_lines(spaced, file);
  std::istringstream stream(spaced);
  TreeBuilder builder(file, batch);
  try {
    YAML::Parser parser(stream);
    // A stray comma makes the parser report empty documents without end.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents > 10)
        refuse_yaml(file, 1, "this is not one YAML document; check for a stray comma or ---");
    }
  } catch (const YAML::Exception& error) {
    refuse_yaml(file, std::max(error.mark.line, 0) + 1,
                fmt::format("this is not valid YAML ({}); check the indentation, and quote values "
                            "that hold : # @ * or brackets",
                            error.msg.substr(0, error.msg.find(':'))));
  }
  SettingNode root = builder.take_root();
  root.line = std::max(root.line, 1);
  return root;
}

std::size_t apply_defaults(SettingNode& node, const SettingNode& defaults) {
  // {env: NAME} and its kin are one value, although they are written as a map.
  const auto is_mergeable = [](const SettingNode& value) {
    return value.kind == Kind::map &&
           !(value.children.size() == 1 &&
             is_one_of(value.children.front().key,
                       std::vector<std::string>{"env", "file", "credential"}));
  };
  std::size_t added = 0;
  if (node.kind == Kind::empty && !defaults.children.empty()) node.kind = Kind::map;
  for (const SettingNode& usual :
       node.kind == Kind::map ? std::span(defaults.children) : std::span<const SettingNode>()) {
    const auto own = std::find_if(node.children.begin(), node.children.end(),
                                  [&](const SettingNode& entry) { return entry.key == usual.key; });
    if (own == node.children.end()) {
      added += weight_of(node.children.emplace_back(usual), 0);
    } else if (own->kind == Kind::empty) {
      node.children.erase(own);
    } else if (is_mergeable(*own) && is_mergeable(usual)) {
      added += apply_defaults(*own, usual);
    }
  }
  return added;
}

void override_setting(SettingNode& node, const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  const std::vector<std::string> path = split(assignment.substr(0, equals), '.');
  if (equals == std::string::npos || path.empty() || path.size() > most_yaml_depth) {
    throw InputError(one_line(fmt::format(
        "--set \"{}\" is not KEY=VALUE; write one such as costs.switch_hours=7", assignment)));
  }
  SettingNode value = parse_yaml(assignment.substr(equals + 1), "--set");
  forget_lines(value);
  value.key = path.back();

  SettingNode* parent = &node;
  for (std::size_t level = 0;; ++level) {
    std::vector<SettingNode>& entries = parent->children;
    if (parent->kind == Kind::list) {
      throw InputError(one_line(
          fmt::format("--set \"{}\" reaches into a list; set the whole list", assignment)));
    }
    parent->kind = Kind::map;
    const auto is_wanted = [&](const SettingNode& entry) { return entry.key == path[level]; };
    if (level + 1 == path.size()) {
      std::erase_if(entries, is_wanted);
      break;
    }
    const auto found = std::find_if(entries.begin(), entries.end(), is_wanted);
    parent =
        found != entries.end() ? &*found : &entries.emplace_back(SettingNode{.key = path[level]});
  }
  if (value.key == "type") {  // Do not report the old type's parameters as unknown.
    for (const SettingNode& entry : parent->children) {
      if (entry.line != 0) parent->asked.push_back(entry.key);
    }
  }
  if (value.kind != Kind::empty) parent->children.push_back(std::move(value));
}

}  // namespace regroup
