#include "daemon/cli/init/channel_block.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "connectors/base/errors.hpp"
#include "connectors/base/settings.hpp"
#include "connectors/base/text.hpp"
#include "connectors/channels/channel.hpp"
#include "connectors/http/url.hpp"
#include "daemon/cli/init/questions.hpp"
#include "daemon/config/yaml.hpp"

namespace regroup::init {
namespace {

// A key that is no secret, and the option that gives it.
struct PlainKey {
  std::string key;
  std::string option;
  std::string question;
  std::string example;  // Empty for a key that may be left out.
};

struct SecretKey {
  std::string key;
  std::string variable;
  std::string meaning;
};

struct ChannelForm {
  std::vector<PlainKey> keys;
  std::optional<SecretKey> secret;
  std::string to_do;
};

bool may_be_bot(const std::string& type) { return type == "slack" || type == "mattermost"; }

ChannelForm channel_form(const std::string& type, bool as_bot) {
  if (type == "console") return {};
  if (type == "email") {
    return {{{"url", "--chat-url", "Address of the mail server", "smtp://mail.example.org:587"},
             {"from", "--mail-from", "Sender", "regroup@example.org"},
             {"to", "--mail-to", "Recipients, with commas between them", "team@example.org"},
             {"user", "--mail-user", "User name at the mail server", ""}},
            SecretKey{"password", "SMTP_PASSWORD", "the mail server's password"}};
  }
  if (type == "matrix") {
    return {{{"url", "--chat-url", "Address of the homeserver", "https://matrix.example.org"},
             {"room", "--chat-channel", "Id of the room", "!abc:example.org"}},
            SecretKey{"token", "MATRIX_TOKEN", "the Matrix user's access token"},
            "Join that user to the room, which must be unencrypted."};
  }
  if (type == "slack" && as_bot) {
    return {{{"channel", "--chat-channel", "Id of the channel", "C0123ABCD"}},
            SecretKey{"token", "SLACK_BOT_TOKEN", "the bot's token"},
            "Invite the bot to the channel."};
  }
  if (type == "mattermost" && as_bot) {
    return {{{"url", "--chat-url", "Address of the server", "https://chat.example.org"},
             {"channel", "--chat-channel", "Id of the channel", "4xp9fdt77pncbef59f4k1qe83o"}},
            SecretKey{"token", "MATTERMOST_TOKEN", "the bot's token"},
            "Add the bot to the team and the channel."};
  }
  return {{}, SecretKey{"url", "REGROUP_CHAT_URL", "the chat's webhook address"}};
}

void refuse_stray_options(const Invocation& args, const std::string& type,
                          const ChannelForm& form) {
  for (const char* option :
       {"--chat-url", "--chat-channel", "--mail-from", "--mail-to", "--mail-user"}) {
    const auto is_for = [&](const PlainKey& key) { return key.option == option; };
    if (!args.has(option) || std::any_of(form.keys.begin(), form.keys.end(), is_for)) continue;
    const bool is_webhook = form.secret && form.secret->key == "url";
    throw InputError(
        is_webhook && std::string_view(option) == "--chat-url"
            ? "--chat-url is not for a webhook, whose address is a secret; leave it out, and put "
              "the address in REGROUP_CHAT_URL"
            : fmt::format("{} does not apply to a {} channel; leave it out, or change --chat",
                          option, type));
  }
}

// These errors quote nothing, since what was pasted in the wrong place may be a secret.
void refuse_secret(const PlainKey& key, const std::string& value, bool is_mail) {
  if (key.key == "url") {
    const Url url = Url::parse(value).value_or(Url{});
    const bool fits = is_mail ? url.scheme == "smtp" || url.scheme == "smtps" : url.is_web();
    if (fits && !url.has_login && value.find_first_of("?#") == std::string::npos &&
        url.path.find("/hooks/") == std::string::npos)
      return;
    throw InputError(
        fmt::format("{} takes the server's address, such as {}, without a login, a query or a "
                    "webhook's path",
                    key.option, key.example));
  }
  if (key.option == "--chat-channel" && (value.find("://") != std::string::npos ||
                                         value.starts_with("xox") || value.starts_with("syt_"))) {
    throw InputError(fmt::format("{} takes an id, such as {}, and not an address or a token",
                                 key.option, key.example));
  }
}

std::string key_line(const Invocation& args, const PlainKey& key) {
  if (key.key != "to")
    return fmt::format("    {}: {}\n", key.key, yaml_text(args.text(key.option)));
  std::vector<std::string> recipients = args.list(key.option);
  for (std::string& recipient : recipients) recipient = yaml_text(recipient);
  return fmt::format("    to: [{}]\n", join(recipients, ", "));
}

// Validates the channel's keys before the file is written, since init cannot overwrite a wrong file
// later.
void require_valid(const std::string& yaml, const ChannelForm& form) {
  const SettingsFile file{"init", false};
  const SettingNode keys = parse_yaml(yaml, file.path.string());
  try {
    static_cast<void>(make_channel(Settings(keys, file)));
  } catch (const InputError& error) {
    // Drop the error's file and line: the user can change only the option.
    const std::string message = error.what();
    const std::string problem = message.substr(message.find(' ') + 1);
    for (const PlainKey& key : form.keys) {
      if (problem.starts_with(key.key + " ") || problem.starts_with(key.key + "["))
        throw InputError(key.option + problem.substr(problem.find(' ')));
    }
    throw;
  }
}

}  // namespace

Block channel_block(Invocation& args) {
  const std::vector<std::string> types{"slack",  "teams", "discord", "mattermost", "google_chat",
                                       "matrix", "email", "webhook", "console"};
  // A user who gave all required options is not asked about the optional ones.
  bool guided = !args.has("--chat");
  ask(args, "--chat",
      fmt::format("Where should alerts go ({}; empty for the console)?",
                  join(std::span(types).first(types.size() - 1), ", ")));
  const std::string type = args.has("--chat") ? args.choice("--chat", types) : "console";
  if (guided && may_be_bot(type)) {
    ask(args, "--chat-channel",
        "For a bot, which takes reactions as answers, the channel's id (empty for a webhook):");
  }
  ChannelForm form = channel_form(
      type, args.has("--chat-channel") || (type == "mattermost" && args.has("--chat-url")));
  refuse_stray_options(args, type, form);

  Block block{fmt::format("    type: {}\n", type)};
  for (const PlainKey& key : form.keys) {
    if (key.example.empty()) {
      if (guided) ask(args, key.option, key.question + " (empty for none):");
    } else if (!args.has(key.option)) {
      guided = true;
      ask(args, key.option, fmt::format("{} (such as {}):", key.question, key.example));
      if (!args.has(key.option)) {
        throw InputError(fmt::format("the {} channel needs {}; add it, as {} {}", type, key.option,
                                     key.option, shell_word(key.example)));
      }
    }
    if (!args.has(key.option)) continue;
    refuse_secret(key, args.text(key.option), type == "email");
    block.yaml += key_line(args, key);
  }
  if (type == "email" && !args.has("--mail-user")) form.secret.reset();
  if (form.secret) {
    const std::string variable = variable_name(args, "--chat-secret-env", form.secret->variable);
    block.yaml += fmt::format("    {}: {{env: {}}}\n", form.secret->key, variable);
    block.to_do.push_back(fmt::format("Put {} in {}.", form.secret->meaning, variable));
  } else if (args.has("--chat-secret-env")) {
    throw InputError(fmt::format(
        "--chat-secret-env names a secret that this channel does not use; leave it out, or add {}",
        type == "email" ? "--mail-user" : "--chat"));
  }
  if (!form.to_do.empty()) block.to_do.push_back(form.to_do);
  require_valid(block.yaml, form);
  if (type == "console") {
    block.yaml =
        "    type: console  # for chat, change it to slack, teams, discord, mattermost or "
        "google_chat,\n    # url: {env: REGROUP_CHAT_URL}  # and take the # off this line\n";
  }
  return block;
}

}  // namespace regroup::init
