#include "daemon/report/answer_token.hpp"

#include <fmt/format.h>

#include "connectors/base/crypto.hpp"

namespace regroup {

std::string answer_token(const std::string& key, const std::string& thread) {
  std::string token = thread + ".";
  for (const unsigned char byte : hmac_sha256(key, "regroup-answer-1\n" + thread))
    token += fmt::format("{:02x}", byte);
  return token;
}

std::optional<std::string> thread_of_token(const std::string& key, const std::string& token) {
  std::string thread = token.substr(0, token.find('.'));
  if (key.empty() || !same_secret(answer_token(key, thread), token)) return std::nullopt;
  return thread;
}

}  // namespace regroup
