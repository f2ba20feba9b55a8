#pragma once

// How typed values are written to JSON and read back. It is slow to compile, so only .cpp files
// include it.

#include <boost/preprocessor/cat.hpp>
#include <boost/preprocessor/control/iif.hpp>
#include <boost/preprocessor/punctuation/is_begin_parens.hpp>
#include <boost/preprocessor/seq/enum.hpp>
#include <boost/preprocessor/seq/for_each.hpp>
#include <boost/preprocessor/seq/transform.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/tuple/elem.hpp>
#include <boost/preprocessor/variadic/to_seq.hpp>
#include <nlohmann/json.hpp>
#include <optional>

#include "connectors/base/json.hpp"
#include "connectors/base/names.hpp"
#include "connectors/base/time.hpp"

namespace regroup {

// A struct lists its fields once, in `map_fields(io, record)`. Called with a FieldWriter, that list
// encodes the struct, and with a FieldReader it decodes it. Reading leaves a missing field at its
// default, so that a field can be added without a migration.
struct FieldWriter {
  Json& json;

  void field(const char* key, const auto& value) { json[key] = value; }
  // An unset value is left out, where `field` would write null.
  void field_if_set(const char* key, const auto& value) {
    if (value) json[key] = *value;
  }
  // A part whose fields are written beside the record's own, not in an object of their own.
  void part(const char* /*key*/, const auto& value) { map_fields(*this, value); }
  // The same for an optional part. The reader knows that it is set by finding `key`.
  void part_if_set(const char* /*key*/, const auto& value) {
    if (value) map_fields(*this, *value);
  }
  void skip(const char* /*key*/, const auto& /*value*/) {}
};

struct FieldReader {
  const Json& json;

  void field(const char* key, auto& value) {
    if (const auto found = json.find(key); found != json.end()) found->get_to(value);
  }
  void field_if_set(const char* key, auto& value) { field(key, value); }
  void part(const char* /*key*/, auto& value) { map_fields(*this, value); }
  template <typename Part>
  void part_if_set(const char* key, std::optional<Part>& value) {
    if (json.contains(key)) map_fields(*this, *(value = Part{}));
  }
  void skip(const char* /*key*/, auto& /*value*/) {}
};

template <typename Record, typename Type>
concept MaybeConst = std::is_same_v<std::remove_const_t<Record>, Type>;

template <typename Record>
concept Mapped = requires(FieldWriter& io, const Record& record) {
  map_fields(io, record);
};

}  // namespace regroup

// Defines map_fields for a struct. The list must name every member: the structured binding does not
// compile otherwise, so a new member cannot be forgotten. An entry is the member's name, or one of
// the five forms below.
#define REGROUP_JSON_FIELDS(Type, ...)                                         \
  void map_fields(auto& io, MaybeConst<Type> auto& record) {                   \
    [[maybe_unused]] auto& [BOOST_PP_SEQ_ENUM(BOOST_PP_SEQ_TRANSFORM(          \
        REGROUP_BINDING, ~, BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__)))] = record; \
    REGROUP_MAP_FIELDS(record, __VA_ARGS__)                                    \
  }
#define UNDER_KEY(member, key) (member, field, key)
#define IF_SET(member) (member, field_if_set, #member)
#define INLINED(member) (member, part, "")
#define INLINED_IF_SET(member, one_of_its_keys) (member, part_if_set, one_of_its_keys)
#define NOT_STORED(member) (member, skip, "")

// Writes some members of `record`, within a map_fields for output that is never read back.
#define REGROUP_MAP_FIELDS(record, ...) \
  BOOST_PP_SEQ_FOR_EACH(REGROUP_MAP_FIELD, record, BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__))

// One of an entry's three parts: its member, its function of the reader or writer, and its key.
#define REGROUP_ENTRY(index, entry)                                               \
  BOOST_PP_TUPLE_ELEM(index, BOOST_PP_IIF(BOOST_PP_IS_BEGIN_PARENS(entry), entry, \
                                          (entry, field, BOOST_PP_STRINGIZE(entry))))
#define REGROUP_BINDING(step, unused, entry) BOOST_PP_CAT(listed_, REGROUP_ENTRY(0, entry))
#define REGROUP_MAP_FIELD(step, record, entry) \
  io.REGROUP_ENTRY(1, entry)(REGROUP_ENTRY(2, entry), (record).REGROUP_ENTRY(0, entry));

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
