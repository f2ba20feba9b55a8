#include "daemon/config/includes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <system_error>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/text_file.hpp"
#include "connectors/sources/file/found_files.hpp"
#include "daemon/config/yaml.hpp"

namespace regroup {
namespace {

namespace fs = std::filesystem;
using Kind = SettingNode::Kind;

SettingNode parse_file(const std::string& text, const fs::path& file, YamlBatch& batch) {
  SettingNode root = parse_yaml(text, file.string(), batch);
  std::erase_if(root.children,
                [](const SettingNode& entry) { return entry.key.starts_with("x-"); });
  return root;
}

// In order of name. An empty folder is usual at first, but a missing one would drop its teams
// unseen.
std::set<fs::path> files_of(const Settings& pattern, ConfigTree& tree) {
  const std::string written = *pattern.text();
  const fs::path folder = tree.files.path.parent_path();
  const std::size_t wildcard = written.find_first_of("*?[");
  if (wildcard == std::string::npos) return {folder / written};
  const fs::path searched = folder / fs::path(written.substr(0, wildcard)).parent_path();
  std::error_code error;
  if (const fs::directory_iterator opened(searched / ".", error); error && !searched.empty())
    pattern.fail_value(
        fmt::format("is in a folder that cannot be read ({}); check the path", error.message()));
  std::string escaped = (folder / "").string();
  for (const std::string special : {"\\", "*", "?", "["})
    escaped = replace_all(escaped, special, fmt::format("\\{}", special));
  std::set<fs::path> files;
  for (const file::Found& found : file::find_files((fs::path(escaped) / written).string()))
    files.insert(found.path);
  if (files.empty())
    tree.warnings.push_back(fmt::format("include: no file matches \"{}\"", written));
  return files;
}

class Includer {
 public:
  Includer(ConfigTree& tree, const Mistakes& mistakes, YamlBatch batch, std::size_t bytes)
      : tree_(&tree), mistakes_(&mistakes), batch_(batch), bytes_(bytes) {
    for (const SettingNode& section : tree.root.children) {
      for (const SettingNode& entry : section.children)
        places_[{section.key, entry.key}] = tree.files.place_of(entry);
    }
  }

  void add(const fs::path& file) {
    const std::string text = read_text_file(file, most_yaml_bytes);
    if ((bytes_ += text.size()) > most_yaml_bytes) {
      throw InputError(
          fmt::format("{}: with this file, the configuration is over {} MiB; split the teams over "
                      "several daemons",
                      file.string(), most_yaml_bytes >> 20U));
    }
    tree_->version = fingerprint(tree_->version + text);
    tree_->files.included.push_back(file);
    batch_.file = static_cast<int>(tree_->files.included.size());
    SettingNode root = parse_file(text, file, batch_);
    if (root.kind != Kind::map && root.kind != Kind::empty)
      throw InputError(
          tree_->files.place_of(root) +
          ": an included file holds projects and channels; begin it with \"projects:\"");
    for (SettingNode& section : root.children) merge(section);
  }

  [[nodiscard]] bool is_full() const { return bytes_ > most_yaml_bytes; }

 private:
  void merge(SettingNode& section) {
    const std::string place = tree_->files.place_of(section);
    if (section.key != "projects" && section.key != "channels") {
      return mistakes_->add(fmt::format(
          "{}: {} cannot stand in an included file; write only projects and channels there", place,
          section.key.substr(0, section.key.find_first_of(":="))));
    }
    if (section.kind == Kind::empty) return;
    if (section.kind != Kind::map)
      return mistakes_->add(fmt::format(
          "{}: {} must hold names, each followed by a colon and its settings", place, section.key));
    SettingNode* all = find_entry(tree_->root, section.key);
    if (all == nullptr)
      all = &tree_->root.children.emplace_back(
          SettingNode{.key = section.key, .line = section.line, .file = section.file});
    if (all->kind == Kind::empty) all->kind = Kind::map;
    for (SettingNode& entry : section.children) {
      const std::string here = tree_->files.place_of(entry);
      if (const auto [known, is_new] = places_.insert({{section.key, entry.key}, here}); is_new)
        all->children.push_back(std::move(entry));
      else
        mistakes_->add(fmt::format("{}: {}.{} is also in {}; keep one, or rename one", here,
                                   section.key, entry.key, known->second));
    }
  }

  ConfigTree* tree_;
  const Mistakes* mistakes_;
  YamlBatch batch_;
  std::size_t bytes_;
  std::map<std::pair<std::string, std::string>, std::string> places_;  // By section and name.
};

}  // namespace

SettingNode* find_entry(SettingNode& map, std::string_view key) {
  const auto found = std::find_if(map.children.begin(), map.children.end(),
                                  [&](const SettingNode& entry) { return entry.key == key; });
  return found == map.children.end() ? nullptr : &*found;
}

ConfigTree read_config_tree(const std::string& text, const fs::path& file,
                            const Mistakes& mistakes) {
  YamlBatch batch;
  ConfigTree tree{parse_file(text, file, batch), {file}, fingerprint(text)};
  const Settings include = Settings(tree.root, tree.files)["include"];
  if (!include) return tree;
  std::vector<fs::path> files;
  mistakes.read_past(*find_entry(tree.root, "include"), [&] {
    files.clear();
    for (const Settings& pattern : include.items()) {
      const std::set<fs::path> found = files_of(pattern, tree);
      files.insert(files.end(), found.begin(), found.end());
    }
  });
  // Patterns may overlap, and may match the main file.
  const auto identity = [](const fs::path& path) {
    std::error_code unreadable;
    const fs::path real = canonical(path, unreadable);
    return unreadable ? path : real;
  };
  std::set<fs::path> seen{identity(file)};
  Includer includer(tree, mistakes, batch, text.size());
  for (const fs::path& path : files) {
    if (!includer.is_full() && seen.insert(identity(path)).second)
      mistakes.read_past({}, [&] { includer.add(path); });
  }
  return tree;
}

}  // namespace regroup
