#include "connectors/http/redactor.hpp"

#include <algorithm>

#include "connectors/base/crypto.hpp"
#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/url.hpp"

namespace regroup {

void Redactor::add(std::string_view secret) {
  if (secret.size() < 4) return;  // So short a secret would match ordinary words.
  for (const std::string& form :
       {std::string(secret), url_encode(secret), replace_all(secret, "/", "\\/")}) {
    if (std::find(secrets_.begin(), secrets_.end(), form) == secrets_.end()) {
      secrets_.push_back(form);
    }
  }
  std::sort(secrets_.begin(), secrets_.end(),
            [](const std::string& a, const std::string& b) { return a.size() > b.size(); });
}

void Redactor::add_url(std::string_view url) {
  Scanner scanner(url);
  scanner.take_until("/");
  scanner.take_any("/");
  const std::string_view authority = scanner.take_until("/?");
  if (const std::size_t at = authority.rfind('@'); at != std::string_view::npos) {
    for (const std::string& part : split(authority.substr(0, at), ':')) add(part);
  }
  add(scanner.rest());
  while (!scanner.take_any("/?&=").empty()) {
    const std::string_view piece = scanner.take_until("/?&=");
    // Short path segments such as "webhooks" are not secret. The last segment and long ones may be.
    if (piece.size() > 8 || scanner.done()) {
      add(piece);
      add(url_decode(piece));
    }
  }
}

std::string Redactor::digest() const { return fingerprint(join(secrets_, "\n")); }

std::string Redactor::scrub(std::string_view text) const {
  std::string scrubbed(text);
  for (const std::string& secret : secrets_) {
    if (scrubbed.find(secret) != std::string::npos) {
      scrubbed = replace_all(scrubbed, secret, "[hidden]");
    }
  }
  return scrubbed;
}

}  // namespace regroup
