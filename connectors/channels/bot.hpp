#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "connectors/base/json.hpp"
#include "connectors/base/secret.hpp"
#include "connectors/base/settings.hpp"
#include "connectors/channels/channel.hpp"
#include "connectors/channels/post_name.hpp"
#include "connectors/channels/posting.hpp"

namespace regroup {

// Convert between an answer and its emoji's name in Slack and Mattermost.
[[nodiscard]] std::string emoji_name(Reaction::Kind kind);
[[nodiscard]] std::optional<Reaction::Kind> answer_of_emoji(std::string_view name);

[[nodiscard]] std::optional<Moment> moment_in(const JsonView& unix_milliseconds);

// An account in a chat service, which can edit what it has posted and read the reactions to it.
// A subclass knows one service's requests. Safe from any thread.
class Bot {
 public:
  struct Account {
    std::string server;
    std::string room;
    Secret token;
    IsOwnError is_own_error;
    bool (*is_user_id)(std::string_view text);
  };

  // Reads the keys that all bots share, and sets the channel's functions.
  static void install(const std::shared_ptr<const Bot>& bot, const Settings& settings,
                      Channel& channel);

  virtual ~Bot() = default;

 protected:
  struct Reply {
    Receipt receipt;
    HttpResponse response;
    JsonView json;

    [[nodiscard]] bool ok() const { return receipt.outcome == Receipt::Outcome::delivered; }
    [[nodiscard]] bool refused() const { return receipt.outcome == Receipt::Outcome::refused; }
  };
  // What one attempt needs to reach the service, including the current token.
  struct Session {
    Channel channel;  // Only its route, `answer_by`, and a redactor that also knows this token.
    const SendContext& context;
    std::string token;
  };
  struct Identity {
    Receipt receipt;
    std::string id;  // Empty after a failure.
  };

  static constexpr Seconds default_pause{30};  // After a rate limit that names no time.

  explicit Bot(Account account);

  [[nodiscard]] const Account& account() const { return account_; }
  [[nodiscard]] const std::string& destination() const { return destination_; }
  // `request.url` is relative to the server.
  [[nodiscard]] Reply ask(const Session& session, HttpRequest request) const;
  // The bot's own account. The service is asked once for each token.
  [[nodiscard]] Identity identity(const Session& session) const;
  // The identity in a reply's field `key`.
  [[nodiscard]] static Identity identity_in(const Reply& reply, std::string_view key);
  // The receipt for a successful reply that lacks a required field. Such a reply must not pass for
  // an empty result.
  [[nodiscard]] static Receipt unreadable();
  // Turns a successful check into a failure that lists `problems`, if there are any.
  [[nodiscard]] static Receipt with_problems(Receipt receipt,
                                             const std::vector<std::string>& problems);
  // The problem that the configuration's `key` names an unknown user.
  [[nodiscard]] static std::string matches_nobody(const std::string& key, const std::string& who);
  // Adds the remedy for a rejected token. The message is retried if the token comes from a file,
  // which may yet be renewed.
  void blame_token(Receipt& receipt) const;

 private:
  [[nodiscard]] virtual Receipt publish(const Session& session, const Message& message,
                                        const std::optional<PostName>& root) const = 0;
  [[nodiscard]] virtual Receipt edit(const Session& session, const Message& message,
                                     const PostName& post) const = 0;
  [[nodiscard]] virtual Receipt react(const Session& session, Reaction::Kind kind,
                                      const PostName& post) const = 0;
  // The result may include this bot's own reactions, but not those of an earlier bot that wrote the
  // post.
  [[nodiscard]] virtual Receipt list_reactions(const Session& session,
                                               const PostName& post) const = 0;
  [[nodiscard]] virtual Identity ask_identity(const Session& session) const = 0;
  [[nodiscard]] virtual std::string ask_name(const Session& session,
                                             const std::string& user) const = 0;
  [[nodiscard]] virtual Receipt check_access(const Session& session, const std::string& own_id,
                                             bool takes_answers) const = 0;

  [[nodiscard]] Session open_session(const Channel& channel, const SendContext& context) const;
  [[nodiscard]] std::optional<PostName> post_in(const SendContext& context) const;
  [[nodiscard]] Receipt deliver(const Session& session, const Message& message) const;
  [[nodiscard]] Receipt read_reactions(const Session& session, const PostName& post) const;

  Account account_;
  std::string destination_;
  mutable std::mutex identity_mutex_;
  mutable std::string identified_token_;
  mutable std::string own_id_;
};

}  // namespace regroup
