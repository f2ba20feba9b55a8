// Settings::secret: the four places that a secret can come from.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "connectors/base/errors.hpp"
#include "connectors/base/settings.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/text_file.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_secret_bytes = std::size_t{64} << 10U;

bool has_control_characters(std::string_view text) {
  return std::any_of(text.begin(), text.end(), [](unsigned char c) { return c < ' '; });
}

std::string secret_from_file(const Settings& place, const std::filesystem::path& path) {
  try {
    return read_text_file(path, most_secret_bytes);
  } catch (const InputError& error) {
    place.fail(fmt::format("cannot be read: {}", error.what()));
  }
}

std::string secret_from_environment(const Settings& place) {
  const std::string name = *place.text();
  if (const char* value = std::getenv(name.c_str())) return value;
  // People paste the secret itself here, so the error quotes only what looks like a variable name.
  const bool is_name =
      name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == std::string::npos;
  place.fail(fmt::format(
      "names {}, which is not set; export it, or use {{file: PATH}} or {{credential: NAME}}",
      is_name ? "the environment variable " + name : "an environment variable"));
}

std::filesystem::path credential_path(const std::string& name,
                                      const std::filesystem::path& configuration) {
  if (const char* directory = std::getenv("CREDENTIALS_DIRECTORY")) {
    // When a folder is loaded as the credential "regroup", systemd prefixes its files' names.
    std::filesystem::path from_folder = std::filesystem::path(directory) / ("regroup_" + name);
    std::error_code ignored;
    return exists(from_folder, ignored) ? from_folder : std::filesystem::path(directory) / name;
  }
  return configuration.parent_path() / "credentials" / name;
}

}  // namespace

std::optional<std::string> Settings::long_secret() const {
  if (node_ == nullptr) return std::nullopt;
  std::string value;
  if (is_map()) {
    const Settings variable = (*this)["env"];
    const Settings file = (*this)["file"];
    const Settings credential = (*this)["credential"];
    reject_unknown_keys();
    if (node_->children.size() != 1) {
      fail("must be a string, or one of {env: NAME}, {file: PATH} and {credential: NAME}");
    }
    if (!file_->resolve_secrets) return "";
    if (variable) value = secret_from_environment(variable);
    if (file) value = secret_from_file(file, *file.path());
    if (credential) {
      value = secret_from_file(credential, credential_path(*credential.text(), file_->path));
    }
  } else {
    value = *text();
    if (value.starts_with("${")) fail("is not expanded; write {env: NAME} in place of ${NAME}");
  }
  value = trim(value);
  if (value.empty()) fail("is empty; put the secret there, or remove the line");
  return value;
}

std::optional<std::string> Settings::secret() const {
  std::optional<std::string> value = long_secret();
  if (value && has_control_characters(*value)) {
    fail("holds a line break or a control character; keep only the secret itself, on one line");
  }
  return value;
}

Secret Settings::renewable_secret() const {
  Secret result{secret().value_or("")};
  if (result.first.empty() || !is_map()) return result;
  result.file = (*this)["file"].path();
  if (const auto name = (*this)["credential"].text())
    result.file = credential_path(*name, file_->path);
  return result;
}

std::string Secret::current() const try {
  const std::string value(file ? trim(read_text_file(*file, most_secret_bytes)) : "");
  return value.empty() || has_control_characters(value) ? first : value;
} catch (const InputError&) {
  return first;
}

}  // namespace regroup
