#pragma once

// How times and optional values are written to JSON and read back. Heavy: for .cpp files only.

#include <nlohmann/json.hpp>
#include <optional>

#include "connectors/base/json.hpp"
#include "connectors/base/time.hpp"

template <>
struct nlohmann::adl_serializer<regroup::Instant> {
  static void to_json(regroup::Json& json, regroup::Instant at) { json = regroup::format_time(at); }
  static void from_json(const regroup::Json& json, regroup::Instant& at) {
    at = regroup::parse_time(json.get<std::string>()).value_or(regroup::Instant{});
  }
};

template <typename Value>
struct nlohmann::adl_serializer<std::optional<Value>> {
  static void to_json(regroup::Json& json, const std::optional<Value>& value) {
    json = value ? regroup::Json(*value) : regroup::Json();
  }
  static void from_json(const regroup::Json& json, std::optional<Value>& value) {
    value = json.is_null() ? std::nullopt : std::optional(json.get<Value>());
  }
};

// Writes a struct's fields under their own names. Reading leaves a missing one at its default, so
// a field can be added without a migration.
#define REGROUP_JSON_FIELDS(Type, ...)                                                       \
  [[maybe_unused]] inline void to_json(Json& nlohmann_json_j, const Type& nlohmann_json_t) { \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(NLOHMANN_JSON_TO, __VA_ARGS__))                 \
  }                                                                                          \
  [[maybe_unused]] inline void from_json(const Json& nlohmann_json_j,                        \
                                         std::type_identity_t<Type>& nlohmann_json_t) {      \
    const Type nlohmann_json_default_obj{};                                                  \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(NLOHMANN_JSON_FROM_WITH_DEFAULT, __VA_ARGS__))  \
  }
