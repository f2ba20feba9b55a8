#include "connectors/channels/mailing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "connectors/base/text.hpp"

namespace regroup {
namespace {

// In SMTP, unlike HTTP, a 4xx is temporary and a 5xx is permanent.
bool rejection_lasts(const Rejection& rejection) {
  // Old servers answer "too many recipients" with 552 instead of 452. They accept the remaining
  // recipients in a second mail (RFC 5321, 4.5.3.1.10).
  const bool too_many = rejection.smtp_reply == 552 &&
                        lowercase(rejection.said).find("too many recipients") != std::string::npos;
  return rejection.smtp_reply >= 500 && !too_many;
}

Receipt mail_failure(const TransportError& error) {
  const bool lasting = error.unsuitable_server || error.smtp_reply >= 500;
  Receipt receipt{lasting ? Receipt::Outcome::refused : Receipt::Outcome::retry, error.message};
  if (error.smtp_reply >= 530 && error.smtp_reply <= 538) {
    receipt.detail += "; check this channel's user, password and tls";
  }
  return receipt;
}

}  // namespace

Receipt send_mail(const Channel& channel, Mail mail, const SendContext& context) {
  const Audience& audience = context.audience;
  std::vector<std::string> behind;
  for (const std::string& recipient : std::exchange(mail.to, {})) {
    if (is_one_of(recipient, audience.reached)) continue;
    const bool ready = !audience.ready || is_one_of(recipient, *audience.ready);
    (ready ? mail.to : behind).push_back(recipient);
  }
  Rejections rejections;
  if (!mail.to.empty()) {
    auto sent = context.transport.send(mail, channel.route);
    if (!sent) return mail_failure(sent.error());
    rejections = std::move(*sent);
  }

  std::vector<std::string> remarks;
  for (const Rejection& rejection : rejections) {
    std::erase(mail.to, rejection.recipient);
    remarks.push_back(fmt::format("{} was {} ({})", rejection.recipient,
                                  rejection_lasts(rejection) ? "refused" : "put off",
                                  rejection.said));
  }
  if (std::any_of(rejections.begin(), rejections.end(), rejection_lasts)) {
    remarks.emplace_back("check this channel's to, from and login");
  }
  if (!behind.empty())
    remarks.push_back("an earlier message has yet to reach " + join(behind, ", "));

  Receipt receipt{.reached = audience.reached};
  receipt.reached.insert(receipt.reached.end(), mail.to.begin(), mail.to.end());
  if (behind.empty() && std::all_of(rejections.begin(), rejections.end(), rejection_lasts)) {
    receipt.outcome =
        receipt.reached.empty() ? Receipt::Outcome::refused : Receipt::Outcome::delivered;
  }
  if (!receipt.reached.empty()) {
    remarks.insert(remarks.begin(),
                   remarks.empty()
                       ? "SMTP 250"
                       : "SMTP 250 for " + counted(std::ssize(receipt.reached), "recipient"));
  }
  receipt.detail = join(remarks, "; ");
  return receipt;
}

}  // namespace regroup
