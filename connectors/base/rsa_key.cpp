#include "connectors/base/rsa_key.hpp"

#include <openssl/err.h>
#include <openssl/evp.h>

#include <stdexcept>

#include "connectors/base/crypto.hpp"
#include "connectors/base/handles.hpp"
#include "connectors/base/text.hpp"

namespace regroup {
namespace {

// The bytes between a PEM block's first and last line; empty if there is none.
std::string private_key_bytes(std::string_view pem) {
  constexpr std::string_view first_line_end = "PRIVATE KEY-----";
  const std::size_t found = pem.find(first_line_end);
  if (found == std::string_view::npos) return "";
  pem.remove_prefix(found + first_line_end.size());
  std::string encoded(pem.substr(0, pem.find("-----")));
  for (const char* blank : {"\\r", "\\n", "\r", "\n", "\t", " "})
    encoded = replace_all(encoded, blank, "");
  return from_base64(encoded).value_or("");
}

}  // namespace

tl::expected<RsaKey, std::string> RsaKey::read(std::string_view pem) {
  if (pem.find("BEGIN ENCRYPTED") != std::string_view::npos ||
      pem.find(",ENCRYPTED") != std::string_view::npos)
    return tl::unexpected<std::string>("has a passphrase");
  const std::string bytes = private_key_bytes(pem);
  const auto* start = reinterpret_cast<const unsigned char*>(bytes.data());
  RsaKey result;
  result.key_.reset(d2i_AutoPrivateKey(nullptr, &start, static_cast<long>(bytes.size())),
                    EVP_PKEY_free);
  ERR_clear_error();  // libcurl would mistake leftover errors for its own.
  if (!result.key_) return tl::unexpected<std::string>("is not a whole private key in PEM form");
  if (EVP_PKEY_is_a(result.key_.get(), "RSA") != 1)
    return tl::unexpected<std::string>("is not an RSA key");
  return result;
}

std::string RsaKey::sign(std::string_view text) const {
  const Handle<EVP_MD_CTX, EVP_MD_CTX_free> context(EVP_MD_CTX_new());
  std::string signature(EVP_PKEY_get_size(key_.get()), '\0');
  std::size_t length = signature.size();
  if (!context ||
      EVP_DigestSignInit(context.get(), nullptr, EVP_sha256(), nullptr, key_.get()) != 1 ||
      EVP_DigestSign(context.get(), reinterpret_cast<unsigned char*>(signature.data()), &length,
                     reinterpret_cast<const unsigned char*>(text.data()), text.size()) != 1)
    throw std::runtime_error("OpenSSL could not sign with the private key");
  signature.resize(length);
  return signature;
}

}  // namespace regroup
