#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace regroup {

// A short stand-in for `text` that changes when it does: 128 bits of its SHA-256, in hex.
[[nodiscard]] std::string fingerprint(std::string_view text);
// Both give the raw bytes.
[[nodiscard]] std::string sha256(std::string_view text);
[[nodiscard]] std::string hmac_sha256(std::string_view key, std::string_view text);
[[nodiscard]] std::string random_hex(std::size_t bytes);
// Takes the same time wherever the two differ.
[[nodiscard]] bool same_secret(std::string_view a, std::string_view b);

[[nodiscard]] std::string to_base64(std::string_view bytes);
[[nodiscard]] std::optional<std::string> from_base64(std::string_view text);

}  // namespace regroup
