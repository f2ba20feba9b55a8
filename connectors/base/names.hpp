#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

namespace regroup {

// An enumeration with one table of names, for the database, JSON and people alike. It opts in with
//   constexpr auto names_of(Colour /*tag*/) { return name_table("red", "green"); }
// in the order of its values.
template <typename Enum>
concept Named = std::is_enum_v<Enum> && requires(Enum value) {
  names_of(value);
};

constexpr auto name_table(auto... names) { return std::array{std::string_view(names)...}; }

template <Named Enum>
[[nodiscard]] constexpr std::string_view name_of(Enum value) {
  return names_of(value).at(static_cast<std::size_t>(value));
}

template <Named Enum>
[[nodiscard]] constexpr std::optional<Enum> named(std::string_view name) {
  const auto names = names_of(Enum{});
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return std::nullopt;
  return static_cast<Enum>(found - names.begin());
}

}  // namespace regroup
