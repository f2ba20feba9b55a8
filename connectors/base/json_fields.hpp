#pragma once

// How typed values are written to JSON and read back. Heavy: for .cpp files only.

#include <boost/preprocessor/seq/for_each.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/variadic/to_seq.hpp>
#include <nlohmann/json.hpp>
#include <optional>

#include "connectors/base/json.hpp"
#include "connectors/base/names.hpp"
#include "connectors/base/time.hpp"

namespace regroup {

// A struct lists its fields once, in `map_fields(io, record)`; these two make that list its encoder
// and its decoder. Reading leaves a missing field at its default, so that a field can be added
// without a migration.
struct FieldWriter {
  Json& json;

  void field(const char* key, const auto& value) { json[key] = value; }
  // Absent, not null, while it is unset.
  void field_if_set(const char* key, const auto& value) {
    if (value) json[key] = *value;
  }
  // An optional part whose fields stand beside the record's own. `telltale` is one of their keys.
  void part_if_set(const char* /*telltale*/, const auto& part) {
    if (part) map_fields(*this, *part);
  }
};

struct FieldReader {
  const Json& json;

  void field(const char* key, auto& value) {
    if (const auto found = json.find(key); found != json.end()) found->get_to(value);
  }
  void field_if_set(const char* key, auto& value) { field(key, value); }
  template <typename Part>
  void part_if_set(const char* telltale, std::optional<Part>& part) {
    if (json.contains(telltale)) map_fields(*this, *(part = Part{}));
  }
};

template <typename Record, typename Type>
concept MaybeConst = std::is_same_v<std::remove_const_t<Record>, Type>;

template <typename Record>
concept Mapped = requires(FieldWriter& io, const Record& record) {
  map_fields(io, record);
};

}  // namespace regroup

#define REGROUP_MAP_FIELD(step, record, name) io.field(BOOST_PP_STRINGIZE(name), (record).name);
// Within map_fields: these members of `record`, under their own names.
#define REGROUP_MAP_FIELDS(record, ...) \
  BOOST_PP_SEQ_FOR_EACH(REGROUP_MAP_FIELD, record, BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__))
// The whole of map_fields, for a struct that needs no more than that.
#define REGROUP_JSON_FIELDS(Type, ...)                       \
  void map_fields(auto& io, MaybeConst<Type> auto& record) { \
    REGROUP_MAP_FIELDS(record, __VA_ARGS__)                  \
  }

template <regroup::Mapped Record>
struct nlohmann::adl_serializer<Record> {
  static void to_json(regroup::Json& json, const Record& record) {
    regroup::FieldWriter io{json};
    map_fields(io, record);
  }
  static void from_json(const regroup::Json& json, Record& record) {
    static_cast<void>(json.get_ref<const regroup::Json::object_t&>());  // Throws for any other.
    regroup::FieldReader io{json};
    map_fields(io, record = Record{});
  }
};

template <regroup::Named Enum>
struct nlohmann::adl_serializer<Enum> {
  static void to_json(regroup::Json& json, Enum value) { json = regroup::name_of(value); }
  static void from_json(const regroup::Json& json, Enum& value) {
    value = regroup::named<Enum>(json.get<std::string>()).value();
  }
};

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
