#include "connectors/http/curl_transport.hpp"

#include <curl/curl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "connectors/base/handles.hpp"
#include "connectors/base/text.hpp"
#include "connectors/http/smtp_dialogue.hpp"
#include "connectors/http/url.hpp"

namespace regroup {
namespace {

using CurlList = Handle<curl_slist, curl_slist_free_all>;

struct CurlSetupError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void require_curl(CURLcode code) {
  if (code != CURLE_OK) {
    throw CurlSetupError(fmt::format("libcurl refused a setting: {}", curl_easy_strerror(code)));
  }
}

CurlList to_curl_list(const std::vector<std::string>& lines) {
  CurlList list;
  for (const std::string& line : lines) {
    curl_slist* head = curl_slist_append(list.get(), line.c_str());
    if (head == nullptr) throw std::bad_alloc();
    if (!list) list.reset(head);
  }
  return list;
}

bool has_header(const Headers& headers, const std::string& name) {
  return std::any_of(headers.begin(), headers.end(), [&](const auto& header) {
    return lowercase(header.first) == lowercase(name);
  });
}

std::vector<std::string> header_lines(const HttpRequest& request, const Route& route) {
  std::vector<std::string> lines{"Expect:"};
  for (const auto& [name, value] : request.headers) {
    if (value.find_first_of("\r\n") != std::string::npos)
      throw CurlSetupError("the header " + name + " holds a line break");
    if (has_header(route.headers, name)) {
      throw CurlSetupError(fmt::format(
          "headers sets {}, which regroup needs for itself here; take it out of headers", name));
    }
    lines.push_back(fmt::format("{}: {}", name, value));
  }
  for (const auto& [name, value] : route.headers)
    lines.push_back(fmt::format("{}: {}", name, value));
  return lines;
}

std::size_t receive_body(char* data, std::size_t /*one*/, std::size_t size, void* target) {
  std::string& body = static_cast<HttpResponse*>(target)->body;
  if (body.size() + size > most_response_bytes) return 0;
  body.append(data, size);
  return size;
}

std::size_t receive_header(char* data, std::size_t /*one*/, std::size_t size, void* target) {
  auto& headers = static_cast<HttpResponse*>(target)->headers;
  const std::string_view line(data, size);
  if (line.starts_with("HTTP/")) {
    headers.clear();  // Earlier headers were a proxy's or an interim response's.
  } else if (const std::size_t colon = line.find(':'); colon != std::string_view::npos) {
    std::string& value = headers[lowercase(line.substr(0, colon))];
    value.append(value.empty() ? "" : ", ").append(trim(line.substr(colon + 1)));
    if (headers.size() > 1000 || value.size() > 100'000) return 0;
  }
  return size;
}

std::size_t supply_mail(char* data, std::size_t size, std::size_t count, void* source) {
  auto& rest = *static_cast<std::string_view*>(source);
  const std::size_t length = rest.copy(data, size * count);
  rest.remove_prefix(length);
  return length;
}

// Receives libcurl's debug trace to follow the SMTP dialogue. Nothing is printed.
int follow_mail(CURL* /*curl*/, curl_infotype type, char* data, std::size_t size, void* target) {
  auto& dialogue = *static_cast<SmtpDialogue*>(target);
  if (type == CURLINFO_HEADER_OUT) dialogue.sent({data, size});
  if (type == CURLINFO_HEADER_IN) dialogue.received({data, size});
  return 0;
}

bool shows_password(const std::string& login) { return login == "PLAIN" || login == "LOGIN"; }

// The login methods to try, in order. By default libcurl tries only the strongest on offer, but
// GSSAPI needs a ticket, and digest methods fail if the server stores hashed passwords. Digest
// methods come first only on a connection that others could read.
std::vector<std::string> password_logins(const Mail& mail) {
  const Url server = Url::parse(mail.url).value_or(Url{});
  if (mail.require_tls || server.scheme == "smtps" || is_loopback(server.host)) {
    return {"PLAIN", "LOGIN", "CRAM-MD5", "DIGEST-MD5", "NTLM"};
  }
  return {"CRAM-MD5", "DIGEST-MD5", "NTLM", "PLAIN", "LOGIN"};
}

int check_stop(void* stop, curl_off_t /*a*/, curl_off_t /*b*/, curl_off_t /*c*/, curl_off_t /*d*/) {
  return static_cast<std::stop_token*>(stop)->stop_requested() ? 1 : 0;
}

class CurlTransport final : public Transport {
 public:
  explicit CurlTransport(std::stop_token stop) : stop_(std::move(stop)) {
    static const CURLcode initialised = curl_global_init(CURL_GLOBAL_DEFAULT);
    require_curl(initialised);
    curl_.reset(curl_easy_init());
    if (!curl_) throw std::bad_alloc();
  }

  tl::expected<HttpResponse, TransportError> send(const HttpRequest& request,
                                                  const Route& route) override try {
    prepare(request.url, "http,https", route);
    std::vector<std::string> lines = header_lines(request, route);
    if (request.method != "GET") {
      if (!has_header(request.headers, "content-type"))
        lines.emplace_back("Content-Type: application/json");
      set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request.body.size()));
      set(CURLOPT_POSTFIELDS, request.body.c_str());
      set(CURLOPT_CUSTOMREQUEST, request.method.c_str());
    }
    const CurlList headers = to_curl_list(lines);
    HttpResponse response;
    set(CURLOPT_HTTPHEADER, headers.get());
    set(CURLOPT_USERAGENT, "regroup/" REGROUP_VERSION);
    set(CURLOPT_ACCEPT_ENCODING, "");
    set(CURLOPT_WRITEFUNCTION, receive_body);
    set(CURLOPT_WRITEDATA, &response);
    set(CURLOPT_HEADERFUNCTION, receive_header);
    set(CURLOPT_HEADERDATA, &response);
    if (const CURLcode code = curl_easy_perform(curl_.get()); code != CURLE_OK) {
      return tl::unexpected(TransportError{describe(code, route)});
    }
    response.status = response_code();
    return response;
  } catch (const CurlSetupError& error) {
    return tl::unexpected(TransportError{error.what()});
  }

  tl::expected<Rejections, TransportError> send(const Mail& mail, const Route& route) override try {
    CURLcode code = CURLE_OK;
    bool offer_known = false;
    bool tried_login = false;
    for (const std::string& login : password_logins(mail)) {
      if (offer_known && !is_one_of(login, dialogue_.logins_offered())) continue;
      code = submit(mail, login, route);
      offer_known = true;
      tried_login |= dialogue_.tried_login();
      if (!another_login_may_work(code, login)) break;
    }
    if (code == CURLE_OK || dialogue_.rejections().size() == mail.to.size()) {
      return dialogue_.rejections();
    }
    if (code == CURLE_LOGIN_DENIED && !tried_login && dialogue_.complaint().empty()) {
      return tl::unexpected(TransportError{
          .message = fmt::format("the server offers no login by password, only {}; ask its "
                                 "administrator for PLAIN or LOGIN, or set tls: true if it is off",
                                 join(dialogue_.logins_offered(), ", ")),
          .unsuitable_server = true});
    }
    std::string message = describe(code, route);
    if (!dialogue_.complaint().empty()) message += " (" + dialogue_.complaint() + ")";
    // A 4xx reply to STARTTLS is a temporary failure.
    const int reply = response_code();
    return tl::unexpected(
        TransportError{message, reply, code == CURLE_USE_SSL_FAILED && reply / 100 != 4});
  } catch (const CurlSetupError& error) {
    return tl::unexpected(TransportError{error.what()});
  }

 private:
  CURLcode submit(const Mail& mail, const std::string& login, const Route& route) {
    prepare(mail.url, "smtp,smtps", route);
    const CurlList recipients = to_curl_list(mail.to);
    std::string_view unsent = mail.content;
    dialogue_ = SmtpDialogue(mail.to);
    set(CURLOPT_DEBUGFUNCTION, follow_mail);
    set(CURLOPT_DEBUGDATA, &dialogue_);
    set(CURLOPT_VERBOSE, 1L);
    set(CURLOPT_USE_SSL, static_cast<long>(mail.require_tls ? CURLUSESSL_ALL : CURLUSESSL_NONE));
    if (!mail.user.empty()) {
      set(CURLOPT_USERNAME, mail.user.c_str());
      set(CURLOPT_PASSWORD, mail.password.c_str());
      set(CURLOPT_LOGIN_OPTIONS, ("AUTH=" + login).c_str());
    }
    set(CURLOPT_MAIL_FROM, mail.from.c_str());
    set(CURLOPT_MAIL_RCPT, recipients.get());
    set(CURLOPT_MAIL_RCPT_ALLLOWFAILS, 1L);  // One colleague who left must not silence the rest.
    set(CURLOPT_UPLOAD, 1L);
    set(CURLOPT_READFUNCTION, supply_mail);
    set(CURLOPT_READDATA, &unsent);
    return curl_easy_perform(curl_.get());
  }

  bool another_login_may_work(CURLcode code, const std::string& login) {
    if (code != CURLE_LOGIN_DENIED && code != CURLE_AUTH_ERROR) return false;
    const int reply = response_code();
    // A password that the server saw and refused is wrong, and more tries could lock the account.
    return reply / 100 != 4 && !(reply == 535 && shows_password(login));
  }

  template <typename Value>
  void set(CURLoption option, Value value) {
    require_curl(curl_easy_setopt(curl_.get(), option, value));
  }

  void prepare(const std::string& url, const char* protocols, const Route& route) {
    curl_easy_reset(curl_.get());
    detail_.front() = '\0';
    set(CURLOPT_ERRORBUFFER, detail_.data());
    set(CURLOPT_URL, url.c_str());
    set(CURLOPT_PROTOCOLS_STR, protocols);
    set(CURLOPT_NOSIGNAL, 1L);
    set(CURLOPT_TIMEOUT_MS, static_cast<long>(route.timeout.count() * 1000));
    set(CURLOPT_NOPROGRESS, 0L);
    set(CURLOPT_XFERINFOFUNCTION, check_stop);
    set(CURLOPT_XFERINFODATA, &stop_);
    if (!route.proxy.empty()) {
      set(CURLOPT_PROXY, route.proxy.c_str());
      set(CURLOPT_NOPROXY, "");
    } else if (const auto parsed = Url::parse(url); parsed && is_loopback(parsed->host)) {
      set(CURLOPT_PROXY, "");  // A remote proxy would reach its own loopback address.
    }
    if (!route.ca_file.empty()) {
      set(CURLOPT_CAINFO, route.ca_file.c_str());
      set(CURLOPT_PROXY_CAINFO, route.ca_file.c_str());
    }
    if (!route.cert_file.empty()) {
      set(CURLOPT_SSLCERT, route.cert_file.c_str());
      set(CURLOPT_KEYPASSWD, "");  // Or OpenSSL would ask for one on the terminal.
    }
    if (!route.key_file.empty()) set(CURLOPT_SSLKEY, route.key_file.c_str());
  }

  int response_code() {
    long code = 0;
    require_curl(curl_easy_getinfo(curl_.get(), CURLINFO_RESPONSE_CODE, &code));
    return static_cast<int>(code);
  }

  [[nodiscard]] std::string describe(CURLcode code, const Route& route) const {
    std::string detail = detail_.front() != '\0' ? detail_.data() : curl_easy_strerror(code);
    switch (code) {
      case CURLE_WRITE_ERROR:
        return fmt::format("the answer is over the limit of {} MiB, or its headers are endless",
                           most_response_bytes >> 20U);
      case CURLE_OPERATION_TIMEDOUT:
        return fmt::format("no complete answer within {:g}s; check the server, or raise timeout",
                           route.timeout.count());
      case CURLE_PEER_FAILED_VERIFICATION:
        return detail + "; if the server uses a private authority, name its certificate in ca_file";
      case CURLE_COULDNT_RESOLVE_HOST:
      case CURLE_COULDNT_CONNECT:
        return detail + "; check url, and that the server is up";
      case CURLE_LOGIN_DENIED:
        return "the server did not accept the login";
      case CURLE_USE_SSL_FAILED:
        return detail + "; check the port, or use smtps://HOST:465";
      case CURLE_SSL_CERTPROBLEM:
        return detail + "; cert_file and key_file must be a readable PEM pair, with no passphrase";
      default:
        // A server that dislikes a client's certificate says so in a TLS alert.
        if (detail.find(" alert ") == std::string::npos) return detail;
        return detail + (route.cert_file.empty()
                             ? "; if the server wants a client certificate, name it in cert_file"
                             : "; check that the server trusts the certificate in cert_file");
    }
  }

  std::stop_token stop_;
  std::array<char, CURL_ERROR_SIZE> detail_{};
  SmtpDialogue dialogue_;  // Outlives the handle, which says QUIT as it closes.
  Handle<CURL, curl_easy_cleanup> curl_;
};

}  // namespace

std::unique_ptr<Transport> make_curl_transport(std::stop_token stop) {
  return std::make_unique<CurlTransport>(std::move(stop));
}

}  // namespace regroup
