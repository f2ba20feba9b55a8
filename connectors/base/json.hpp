#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "connectors/base/time.hpp"

namespace regroup {

using Json = nlohmann::ordered_json;

inline constexpr int most_json_depth = 64;

// A lenient view of a server's JSON: a value that is absent, null or of another type reads as
// empty. The view keeps its document alive.
class JsonView {
 public:
  JsonView() = default;
  // The error says what is wrong, without quoting the text.
  [[nodiscard]] static tl::expected<JsonView, std::string> parse(std::string_view text);

  [[nodiscard]] JsonView operator[](std::string_view key) const;
  [[nodiscard]] bool present() const { return value_ != nullptr; }
  [[nodiscard]] bool is_list() const;
  [[nodiscard]] bool is_object() const;
  [[nodiscard]] std::vector<JsonView> items() const;

  // A string, or a whole number written out.
  [[nodiscard]] std::string text() const;
  // The text of each list item; for an object, the text of its field `key`.
  [[nodiscard]] std::vector<std::string> texts(std::string_view key = "name") const;
  [[nodiscard]] std::optional<long long> integer() const;
  [[nodiscard]] std::optional<double> number() const;
  [[nodiscard]] bool is_true() const;
  [[nodiscard]] std::optional<Instant> time() const { return parse_time(text()); }

 private:
  [[nodiscard]] JsonView child(const nlohmann::json& value) const;

  std::shared_ptr<const nlohmann::json> value_;
};

// Bytes that are not UTF-8 become U+FFFD. A negative indent gives one line.
[[nodiscard]] std::string dump_json(const Json& value, int indent = -1);

}  // namespace regroup
