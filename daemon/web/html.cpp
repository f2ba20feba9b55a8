#include "daemon/web/html.hpp"

#include <fmt/format.h>

#include <kainjow/mustache.hpp>
#include <map>
#include <stdexcept>

#include "connectors/base/crypto.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup::html {
namespace {

namespace mustache = kainjow::mustache;

const std::map<std::string_view, std::string_view>& templates() {
  static const std::map<std::string_view, std::string_view> all{
#include <page_templates.inc>
  };
  return all;
}

mustache::data data_of(const Json& view) {
  if (view.is_string() && !view.get_ref<const std::string&>().empty())
    return {view.get<std::string>()};
  if (view.is_number()) return {view.dump()};
  if (!view.is_structured()) return {view == true};
  mustache::data values(view.is_array() ? mustache::data::type::list
                                        : mustache::data::type::object);
  for (const auto& entry : view.items()) {
    if (view.is_object())
      values[entry.key()] = data_of(entry.value());
    else if (!entry.value().is_null())
      values.push_back(data_of(entry.value()));
  }
  return values;
}

std::string render(std::string_view name, const Json& view) {
  mustache::data values = data_of(view);
  for (const auto& [file, text] : templates())
    values.set(std::string(file), mustache::partial([part = text] { return std::string(part); }));
  mustache::mustache parsed{std::string(templates().at(name))};
  parsed.set_custom_escape([](const std::string& text) { return escape_markup(one_line(text)); });
  std::string markup = parsed.render(values);
  if (!parsed.is_valid())
    throw std::logic_error(fmt::format("{}: {}", name, parsed.error_message()));
  return markup;
}

}  // namespace

std::string content_security_policy() {
  return fmt::format(
      "default-src 'none'; style-src 'sha256-{}'; base-uri 'none'; form-action 'self'",
      to_base64(sha256(templates().at("style.css"))));
}

std::string page(std::string_view template_name, const Json& view) {
  return render("layout.html", {{"title", view.at("title")},
                                {"policy", content_security_policy()},
                                {"style", templates().at("style.css")},
                                {"body", render(template_name, view)}});
}

std::string notice(const std::string& title, const std::string& text) {
  return page("notice.html", {{"title", title}, {"texts", Json::array({text})}});
}

Json table(const TextRows& rows) {
  constexpr std::size_t most_columns_on_a_phone = 3;
  constexpr std::size_t longest_unbroken = 10;  // A date.
  if (rows.size() < 2) return nullptr;
  const std::vector<bool> numeric = numeric_columns(rows);
  const auto cells = [&](const std::vector<std::string>& row) {
    Json list = Json::array();
    for (std::size_t i = 0; i < row.size(); ++i)
      list.push_back(
          {{"text", row[i]},
           {"heading", rows.front()[i]},
           {"number", numeric[i]},
           {"short", row[i].size() <= longest_unbroken && row[i].find(' ') == std::string::npos}});
    return list;
  };
  Json view{{"headings", cells(rows.front())}, {"wide", numeric.size() > most_columns_on_a_phone}};
  for (const auto& row : std::span(rows).subspan(1))
    view["rows"].push_back({{"cells", cells(row)}});
  return view;
}

}  // namespace regroup::html
