#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <tl/expected.hpp>

struct evp_pkey_st;

namespace regroup {

// A private key. Cheap to copy, and safe from any thread.
class RsaKey {
 public:
  // Takes PEM, also as it comes out of an environment variable: on one line, or with "\n" written
  // out. The error says what is wrong, without quoting the text.
  [[nodiscard]] static tl::expected<RsaKey, std::string> read(std::string_view pem);

  // The raw signature, by PKCS #1 v1.5 over SHA-256.
  [[nodiscard]] std::string sign(std::string_view text) const;

 private:
  std::shared_ptr<evp_pkey_st> key_;
};

}  // namespace regroup
