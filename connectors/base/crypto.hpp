#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace regroup {

// A short digest of `text`: 128 bits of its SHA-256, in hex.
[[nodiscard]] std::string fingerprint(std::string_view text);
// sha256 and hmac_sha256 return raw bytes, not hex.
[[nodiscard]] std::string sha256(std::string_view text);
[[nodiscard]] std::string hmac_sha256(std::string_view key, std::string_view text);
[[nodiscard]] std::string random_hex(std::size_t bytes);
// Compares in constant time, so that timing does not reveal where `a` and `b` differ.
[[nodiscard]] bool same_secret(std::string_view a, std::string_view b);

[[nodiscard]] std::string to_base64(std::string_view bytes);
[[nodiscard]] std::optional<std::string> from_base64(std::string_view text);

}  // namespace regroup
