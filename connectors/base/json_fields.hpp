#pragma once

// How times and optional values are written to JSON and read back. Heavy: for .cpp files only.

#include <boost/preprocessor/seq/for_each.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/variadic/to_seq.hpp>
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

#define REGROUP_WRITE_FIELD(step, data, field) json[BOOST_PP_STRINGIZE(field)] = record.field;
#define REGROUP_READ_FIELD(step, data, field) \
  record.field = json.value(BOOST_PP_STRINGIZE(field), defaults.field);

// Writes a struct's fields under their own names. Reading leaves a missing one at its default, so
// a field can be added without a migration. nlohmann's own macros take no ordered_json in 3.11.
#define REGROUP_JSON_FIELDS(Type, ...)                                                           \
  [[maybe_unused]] inline void to_json(Json& json, const Type& record) {                         \
    BOOST_PP_SEQ_FOR_EACH(REGROUP_WRITE_FIELD, , BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__))          \
  }                                                                                              \
  [[maybe_unused]] inline void from_json(const Json& json, std::type_identity_t<Type>& record) { \
    const Type defaults{};                                                                       \
    BOOST_PP_SEQ_FOR_EACH(REGROUP_READ_FIELD, , BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__))           \
  }
