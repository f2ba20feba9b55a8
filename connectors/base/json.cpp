#include "connectors/base/json.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

// Real replies take three to nine times their text, so this admits the longest, of 32 MiB. Empty
// objects would take fifty times.
constexpr std::size_t most_parsed_json_bytes = std::size_t{320} << 20U;

// Refuses a text whose parsed form would take too much stack or memory, before any is spent.
std::optional<std::string> find_excess(std::string_view text) {
  // What the library allocates for each part. A list's spare room is included, and the characters
  // of strings are not, since they take no more than the text does.
  constexpr std::size_t bytes_of_container = 64;
  constexpr std::size_t bytes_of_string = 48;
  constexpr std::size_t bytes_of_element = 48;
  int depth = 0;
  std::size_t bytes = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') {
      quoted = !quoted;
      bytes += quoted ? bytes_of_string : 0;
    } else if (quoted) {
      i += c == '\\' ? 1 : 0;
    } else if (c == '[' || c == '{') {
      if (++depth > most_json_depth)
        return fmt::format("JSON nested more than {} deep", most_json_depth);
      bytes += bytes_of_container + bytes_of_element;
    } else if (c == ']' || c == '}') {
      --depth;
    } else if (c == ',') {
      bytes += bytes_of_element;
    }
  }
  if (bytes <= most_parsed_json_bytes) return std::nullopt;
  return fmt::format("JSON of so many values that they would take over {} MiB of memory",
                     most_parsed_json_bytes >> 20U);
}

bool is_surrogate_escape(std::string_view text, std::string_view third_digits) {
  return text.size() >= 6 && text.starts_with("\\u") && (text[2] == 'd' || text[2] == 'D') &&
         third_digits.find(text[3]) != std::string_view::npos;
}

// Repairs invalid characters, so that a title with a stray byte or half an emoji cannot block a
// source forever.
std::string with_valid_characters(std::string_view text) {
  std::string mended;
  while (!text.empty()) {
    std::size_t kept = text.starts_with("\\\\") ? 2 : 0;
    if (is_surrogate_escape(text, "89abAB") && is_surrogate_escape(text.substr(6), "cdefCDEF")) {
      kept = 12;
    }
    if (kept > 0) {
      mended += text.substr(0, kept);
      text.remove_prefix(kept);
    } else if (is_surrogate_escape(text, "89abcdefABCDEF")) {
      append_utf8(mended, replacement_character);
      text.remove_prefix(6);
    } else {
      append_utf8(mended, take_code_point(text));
    }
  }
  return mended;
}

}  // namespace

tl::expected<JsonView, std::string> JsonView::parse(std::string_view text) {
  if (std::optional<std::string> excess = find_excess(text)) return tl::unexpected(*excess);
  auto document = nlohmann::json::parse(text, nullptr, false);
  if (document.is_discarded()) {
    document = nlohmann::json::parse(with_valid_characters(text), nullptr, false);
  }
  if (document.is_discarded()) return tl::unexpected<std::string>("broken or cut-off JSON");
  JsonView view;
  view.value_ = std::make_shared<const nlohmann::json>(std::move(document));
  return view;
}

JsonView JsonView::child(const nlohmann::json& value) const {
  JsonView view;
  if (!value.is_null()) view.value_ = {value_, &value};
  return view;
}

JsonView JsonView::operator[](std::string_view key) const {
  if (!is_object()) return {};
  const auto found = value_->find(key);
  return found == value_->end() ? JsonView{} : child(*found);
}

bool JsonView::is_list() const { return value_ && value_->is_array(); }

bool JsonView::is_object() const { return value_ && value_->is_object(); }

std::vector<JsonView> JsonView::items() const {
  std::vector<JsonView> views;
  if (!is_list()) return views;
  for (const nlohmann::json& item : *value_) views.push_back(child(item));
  return views;
}

std::string JsonView::text() const {
  if (value_ && value_->is_string()) return value_->get<std::string>();
  return value_ && value_->is_number_integer() ? value_->dump() : "";
}

std::vector<std::string> JsonView::texts(std::string_view key) const {
  std::vector<std::string> all;
  for (const JsonView& item : items()) all.push_back((item.is_object() ? item[key] : item).text());
  return all;
}

std::optional<long long> JsonView::integer() const {
  const std::optional<double> value = number();
  // The limit keeps a sum of a few such integers from overflowing.
  if (!value || std::abs(*value) > 9e15) return std::nullopt;
  return static_cast<long long>(*value);
}

std::optional<double> JsonView::number() const {
  if (!value_ || !value_->is_number()) return std::nullopt;
  return value_->get<double>();
}

bool JsonView::is_true() const { return value_ && value_->is_boolean() && value_->get<bool>(); }

std::string dump_json(const Json& value, int indent) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace regroup
