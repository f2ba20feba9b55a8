#include "daemon/config/config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "connectors/base/crypto.hpp"
#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/text_file.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"
#include "daemon/config/includes.hpp"
#include "daemon/config/yaml.hpp"
#include "policy/no_answer.hpp"

namespace regroup {
namespace {

constexpr std::string_view system_folder = "/etc/regroup";

std::filesystem::path default_database(const std::filesystem::path& file) {
  if (const char* state = std::getenv("STATE_DIRECTORY"); state != nullptr && *state != '\0') {
    const std::string first(state);
    return std::filesystem::path(first.substr(0, first.find(':'))) / "regroup.db";
  }
  // An administrator's commands must find the service's database.
  const std::filesystem::path folder = absolute(file).lexically_normal().parent_path();
  return (folder == system_folder ? "/var/lib/regroup" : folder) / "regroup.db";
}

std::optional<Listen> read_listen(const Settings& root) {
  const Settings address = root["listen"];
  const Settings token = root["access_token"];
  Listen listen{.host = "127.0.0.1",
                .access_token = token.secret().value_or(""),
                .asks_for_token = static_cast<bool>(token)};
  if (!address) return std::nullopt;
  const std::string text = *address.text();
  const std::size_t colon = text.rfind(':');
  if (colon != std::string::npos) listen.host = colon == 0 ? "0.0.0.0" : text.substr(0, colon);
  std::erase_if(listen.host, [](char c) { return c == '[' || c == ']'; });
  const long long port = parse_integer(text.substr(colon + 1)).value_or(0);
  if (port < 1 || port > 65535 || text.find('/') != std::string::npos) {
    address.fail_value("is no address and port; write one such as 127.0.0.1:9479");
  }
  listen.port = static_cast<int>(port);
  if (!is_loopback(listen.host) && !token) {
    address.fail_value("is open to other machines; set access_token, or listen on 127.0.0.1");
  }
  return listen;
}

void require_plain_name(const Settings& entry) {
  if (!is_usable_name(entry.key())) {
    entry.fail(
        "is no usable name; use one line of up to 100 characters that does not begin with -");
  }
}

void require_answer(const Settings& settings, const Project& project) {
  if (!project.growth) {
    if (project.costs.carry_per_hour > 0 || project.costs.fix_growth > 0 || project.modules) return;
  }
  const policy::Model model{project.team_size, project.modules, project.costs,
                            project.growth.value_or(policy::FaultGrowth{1, 0})};
  try {
    if (!project.modules) policy::require_waiting_cost(model);
    if (project.process.gaps)
      static_cast<void>(policy::gap_growth(*project.process.gaps, model.growth.beta));
  } catch (const policy::NoAnswer& error) {
    settings.fail(fmt::format("has no answer: {}", error.what()));
  }
}

void check_push_sources(const Settings& settings, const Project& project, const Config& config) {
  for (const Source& source : project.sources) {
    if (!source.push_token) continue;
    if (!config.listen)
      settings["sources"].fail(
          "has a push source, which needs an address; set listen, as 127.0.0.1:9479");
    if (!source.push_token->first.empty() &&
        (source.push_token->first == config.listen->access_token ||
         source.push_token->first == project.access_token))
      settings["sources"].fail(
          "has a push source whose token is the access_token; give it its own");
  }
}

// Two projects must not share one history.
void check_former_names(const std::vector<Settings>& projects) {
  std::map<std::string, std::string> owners;
  for (const Settings& project : projects) owners[project.key()];
  for (const Settings& project : projects) {
    for (const Settings& name :
         project.is_map() ? project["formerly"].items() : std::vector<Settings>{}) {
      const auto [owner, is_new] = owners.emplace(*name.text(), project.key());
      if (is_new) continue;
      name.fail_value(owner->second.empty()
                          ? "is a project that is still configured; remove one of the two"
                          : "is also a former name of " + owner->second + "; keep one");
    }
  }
}

void narrow_to_project(SettingNode& projects, const SettingsFile& files, const std::string& name) {
  const auto is_other = [&](const SettingNode& entry) {
    const Settings project(entry, files);
    const std::vector<std::string> former =
        project.is_map() ? project["formerly"].texts() : std::vector<std::string>{};
    return entry.key != name && std::find(former.begin(), former.end(), name) == former.end();
  };
  if (!name.empty() && !std::all_of(projects.children.begin(), projects.children.end(), is_other))
    std::erase_if(projects.children, is_other);
}

void read_top_level(const Settings& root, Config& config) {
  config.database = root["database"].path().value_or(default_database(config.file));
  config.poll_interval = root["poll_interval"].positive_duration().value_or(config.poll_interval);
  config.listen = read_listen(root);
  if (root["public_url"]) config.public_url = read_public_url(root["public_url"]);
  config.answer_links = root["answer_links"].flag().value_or(false);
  if (config.answer_links && (!config.listen || config.public_url.empty()))
    root["answer_links"].fail("needs a page that people can reach; set listen and public_url");
  if (const Settings defaults = root["defaults"]; defaults["formerly"])
    defaults["formerly"].fail("belongs to one project; move it there");
}

void read_projects(ConfigTree& tree, const LoadOptions& options, const Mistakes& mistakes,
                   Config& config) {
  constexpr std::size_t most_default_values = 10 * most_aliased_values;
  const Settings root(tree.root, tree.files);
  std::vector<std::string> channels;
  for (const Settings& entry : root["channels"].entries()) channels.push_back(entry.key());
  const Settings projects = root.required("projects", "{billing: {team_size: 10}}");
  if (projects.entries().empty())
    projects.fail("is empty; add one, such as \"billing: {team_size: 10}\"");
  SettingNode& section = *find_entry(tree.root, "projects");
  mistakes.read_past(section, [&] { check_former_names(projects.entries()); });
  narrow_to_project(section, tree.files, options.project);
  const SettingNode* defaults = find_entry(tree.root, "defaults");
  std::size_t default_values = 0;
  config.projects.reserve(section.children.size());
  for (auto node = section.children.begin(); const Settings& entry : projects.entries()) {
    if (defaults != nullptr &&
        (default_values += apply_defaults(*node, *defaults)) > most_default_values)
      root["defaults"].fail(fmt::format("adds over {} values to the projects; make it smaller",
                                        grouped(most_default_values)));
    for (const std::string& assignment :
         section.children.size() == 1 ? options.overrides : std::vector<std::string>{})
      override_setting(*node, assignment);
    mistakes.read_past(*node, [&] {
      require_plain_name(entry);
      Project project = read_project(entry, channels);
      check_push_sources(entry, project, config);
      if (options.for_service) require_answer(entry, project);
      config.projects.push_back(std::move(project));
    });
    // Free each project's nodes early: with thousands of projects they take a third of the memory.
    *node++ = {};
  }
}

}  // namespace

bool is_usable_name(const std::string& name) {
  return !name.empty() && shorten(one_line(name), 100) == name && !name.starts_with('-');
}

const Project* Config::find_project(const std::string& name) const {
  const auto found = std::find_if(projects.begin(), projects.end(),
                                  [&](const Project& project) { return project.name == name; });
  if (found != projects.end()) return &*found;
  for (const Project& project : projects) {
    if (std::find(project.formerly.begin(), project.formerly.end(), name) != project.formerly.end())
      return &project;
  }
  return nullptr;
}

const Project& Config::project(const std::string& name) const {
  if (const Project* found = find_project(name)) return *found;
  std::vector<std::string> names;
  names.reserve(projects.size());
  for (const Project& candidate : projects) names.push_back(candidate.name);
  throw InputError(one_line(
      fmt::format("{} has no project \"{}\"; {}", file.string(), name, suggest(name, names))));
}

Config load_config(const std::filesystem::path& file, const LoadOptions& options) {
  return parse_config(read_text_file(file, most_yaml_bytes), file, options);
}

Config parse_config(const std::string& text, const std::filesystem::path& file,
                    const LoadOptions& options) {
  const Mistakes mistakes(options.mistakes);
  ConfigTree tree = read_config_tree(text, file, mistakes);
  const Settings root(tree.root, tree.files);
  Config config{.file = file, .version = tree.version, .warnings = tree.warnings};
  // Whoever checks one project may hold only that project's secrets.
  const bool reads_secrets = options.for_service && !options.without_secrets;
  tree.files.resolve_secrets = reads_secrets && options.project.empty();
  mistakes.read_past(tree.root, [&] { read_top_level(root, config); });
  tree.files.resolve_secrets = reads_secrets;
  read_projects(tree, options, mistakes, config);
  for (std::size_t index = 0; const Settings& entry : root["channels"].entries()) {
    tree.files.resolve_secrets =
        reads_secrets && (options.project.empty() || config.projects.empty() ||
                          is_one_of(entry.key(), config.projects.front().notify));
    mistakes.read_past(find_entry(tree.root, "channels")->children[index++], [&] {
      require_plain_name(entry);
      config.channels.emplace(entry.key(), make_channel(entry));
    });
  }
  // Each project has been checked with the defaults in it.
  if (const SettingNode* defaults = find_entry(tree.root, "defaults")) defaults->set_aside = true;
  mistakes.read_past(tree.root, [&] { root.reject_unknown_keys(); });
  return config;
}

std::filesystem::path find_config(const std::string& given) {
  const char* variable = std::getenv("REGROUP_CONFIG");
  const std::string named = !given.empty() || variable == nullptr ? given : variable;
  const auto is_there = [](const std::filesystem::path& path) {
    std::error_code error;
    return exists(path, error) || error;  // On an error, reading the file will report it.
  };
  if (!named.empty()) {
    if (is_there(named)) return named;
    throw InputError(one_line(fmt::format(
        "{}: there is no such file; check the path, or write one with \"regroup init\"", named)));
  }
  // After sudo -u, the working folder is often one that cannot be read.
  if (std::error_code unreadable; std::filesystem::exists("regroup.yaml", unreadable))
    return "regroup.yaml";
  if (auto path = std::filesystem::path(system_folder) / "regroup.yaml"; is_there(path))
    return path;
  throw InputError(
      "there is no configuration in ./regroup.yaml or /etc/regroup/regroup.yaml; write one with "
      "\"regroup init\", or name one with --config");
}

}  // namespace regroup
