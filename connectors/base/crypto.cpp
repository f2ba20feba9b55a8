#include "connectors/base/crypto.hpp"

#include <fmt/format.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <openssl/rand.h>
#include <openssl/sha.h>

#include <algorithm>
#include <stdexcept>

namespace regroup {
namespace {

const unsigned char* bytes_of(std::string_view text) {
  return reinterpret_cast<const unsigned char*>(text.data());
}
unsigned char* room_in(std::string& text) { return reinterpret_cast<unsigned char*>(text.data()); }

std::string to_hex(std::string_view bytes) {
  std::string hex;
  for (const char byte : bytes) hex += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  return hex;
}

void require_openssl(bool succeeded, std::string_view step) {
  if (!succeeded) throw std::runtime_error(fmt::format("OpenSSL could not compute {}", step));
}

}  // namespace

std::string sha256(std::string_view text) {
  std::string digest(SHA256_DIGEST_LENGTH, '\0');
  require_openssl(SHA256(bytes_of(text), text.size(), room_in(digest)) != nullptr, "a digest");
  return digest;
}

std::string fingerprint(std::string_view text) { return to_hex(sha256(text).substr(0, 16)); }

std::string hmac_sha256(std::string_view key, std::string_view text) {
  std::string digest(SHA256_DIGEST_LENGTH, '\0');
  require_openssl(HMAC(EVP_sha256(), key.data(), static_cast<int>(key.size()), bytes_of(text),
                       text.size(), room_in(digest), nullptr) != nullptr,
                  "a signature");
  return digest;
}

std::string random_hex(std::size_t bytes) {
  std::string random(bytes, '\0');
  require_openssl(RAND_bytes(room_in(random), static_cast<int>(bytes)) == 1, "a random id");
  return to_hex(random);
}

bool same_secret(std::string_view a, std::string_view b) {
  const std::string first = fingerprint(a);
  return CRYPTO_memcmp(first.data(), fingerprint(b).data(), first.size()) == 0;
}

std::string to_base64(std::string_view bytes) {
  std::string text((bytes.size() + 2) / 3 * 4 + 1, '\0');
  text.resize(EVP_EncodeBlock(room_in(text), bytes_of(bytes), static_cast<int>(bytes.size())));
  return text;
}

std::optional<std::string> from_base64(std::string_view text) {
  std::string padded(text);
  padded.resize((text.size() + 3) / 4 * 4, '=');
  const std::size_t padding = padded.size() - std::min(padded.find('='), padded.size());
  std::string bytes(padded.size(), '\0');
  const int length =
      EVP_DecodeBlock(room_in(bytes), bytes_of(padded), static_cast<int>(padded.size()));
  if (length < static_cast<int>(padding) || padding > 2) return std::nullopt;
  bytes.resize(length - padding);
  return bytes;
}

}  // namespace regroup
