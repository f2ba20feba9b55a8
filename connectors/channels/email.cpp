#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/channels/channel.hpp"
#include "connectors/channels/mail_page.hpp"
#include "connectors/channels/mailing.hpp"
#include "connectors/channels/markup.hpp"
#include "connectors/http/route.hpp"
#include "connectors/http/url.hpp"

namespace regroup::email {
namespace {

// Also takes "Name <address>", and keeps the address.
std::string read_address(const Settings& place) {
  std::string address = *place.text();
  const bool one_line_only = address.find_first_of("\r\n") == std::string::npos;
  if (const std::size_t open = address.find('<');
      open != std::string::npos && address.ends_with('>')) {
    address = address.substr(open + 1, address.size() - open - 2);
  }
  const bool plain = std::all_of(address.begin(), address.end(), [](unsigned char c) {
    return c > ' ' && c < 127 && c != '<' && c != '>' && c != ',' && c != ';';
  });
  if (!one_line_only || !plain || split(address, '@').size() != 2 || address.size() > 254) {
    place.fail_value(
        "is not one mail address; write one such as team@example.org, or a list in [ ]");
  }
  return address;
}

// Encodes the subject as RFC 2047 words, without splitting a character between words.
std::string encoded_subject(std::string_view text) {
  std::vector<std::string> words;
  while (!text.empty()) {
    std::string word;
    while (!text.empty() && word.size() <= 35) append_utf8(word, take_code_point(text));
    words.push_back("=?UTF-8?B?" + to_base64(word) + "?=");
  }
  return join(words, "\r\n ");
}

// No line of base64 can be taken for this boundary.
constexpr std::string_view boundary = "=_regroup";

std::string mime_part(std::string_view type, const std::string& content) {
  std::string part = fmt::format(
      "--{}\r\nContent-Type: {}; charset=utf-8\r\nContent-Transfer-Encoding: base64\r\n\r\n",
      boundary, type);
  const std::string body = to_base64(replace_all(content, "\n", "\r\n"));
  for (std::size_t at = 0; at < body.size(); at += 76) part += body.substr(at, 76) + "\r\n";
  return part;
}

std::string render(const Message& message, const Mail& envelope) {
  const std::string domain = split(envelope.from, '@').back();
  const bool is_reply = !message.thread.empty() && message.thread != message.id;
  // Gmail and Outlook keep mails together only if they have one subject.
  const std::string subject =
      message.subject.empty() ? subject_of(message) : (is_reply ? "Re: " : "") + message.subject;
  std::string text = fmt::format(
      "Date: {}\r\nFrom: regroup <{}>\r\nTo: {}\r\nSubject: {}\r\nMessage-ID: <{}@{}>\r\n",
      TimeZone().format("%a, %d %b %Y %H:%M:%S +0000", message.at), envelope.from,
      join(envelope.to, ",\r\n "), encoded_subject(subject), message.id, domain);
  if (is_reply) {
    text +=
        fmt::format("In-Reply-To: <{0}@{1}>\r\nReferences: <{0}@{1}>\r\n", message.thread, domain);
  }
  const MessageLayout layout = lay_out(message);
  return fmt::format(
      "{0}Auto-Submitted: auto-generated\r\nMIME-Version: 1.0\r\n"
      "Content-Type: multipart/alternative; boundary=\"{1}\"\r\n\r\n{2}{3}--{1}--\r\n",
      text, boundary,
      mime_part("text/plain", as_plain_text(layout) + "\n\n" + layout.small_print + "\n"),
      mime_part("text/html", mail_page(layout)));
}

}  // namespace

void configure(const Settings& settings, Channel& channel) {
  const Settings url = settings.required("url", "smtp://mail.example.org:587");
  Mail envelope{.url = *url.secret()};
  const Url server = Url::parse(envelope.url).value_or(Url{});
  if (!envelope.url.empty() &&
      ((server.scheme != "smtp" && server.scheme != "smtps") || server.has_login)) {
    url.fail(
        "must be smtp://HOST:587 or smtps://HOST:465; user and password have keys of their own");
  }
  envelope.require_tls = settings["tls"].flag().value_or(!is_loopback(server.host));
  envelope.user = settings["user"].text().value_or("");
  envelope.password = settings["password"].secret().value_or("");
  channel.redactor.add(envelope.password);
  if (!envelope.password.empty()) {  // A server may echo the encoded login.
    channel.redactor.add(to_base64(envelope.password));
    channel.redactor.add(to_base64('\0' + envelope.user + '\0' + envelope.password));
  }
  envelope.from = read_address(settings.required("from", "regroup@example.org"));
  for (const Settings& to : settings.required("to", "[team@example.org]").items()) {
    envelope.to.push_back(read_address(to));
  }
  if (envelope.to.empty()) settings["to"].fail("names nobody; give an address");
  channel.destination = fingerprint(join(envelope.to, ",")).substr(0, 8);
  channel.route = read_route(settings, channel.redactor);

  channel.deliver = [envelope](const Channel& self, const Message& message,
                               const SendContext& context) {
    Mail mail = envelope;
    mail.content = render(message, envelope);
    return send_mail(self, std::move(mail), context);
  };
}

}  // namespace regroup::email
