#include "connectors/files/workbook.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "connectors/base/errors.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/time.hpp"
#include "connectors/base/unicode.hpp"
#include "connectors/files/csv.hpp"
#include "connectors/files/foreign_format.hpp"
#include "connectors/files/xml.hpp"

namespace regroup {
namespace {

// A string is plain, or made of runs that each have a font. Its reading aids are left out.
std::string string_in(const pugi::xml_node& item) {
  std::string text = child_named(item, "t").text().get();
  for (const pugi::xml_node& run : item.children()) {
    if (element_name(run) == "r") text += child_named(run, "t").text().get();
  }
  return replace_all(text, "_x000D_", "");
}

// The prefix of "r:id" is the writer's choice.
std::string link_id_of(const pugi::xml_node& sheet) {
  return sheet
      .find_attribute([](const pugi::xml_attribute& each) {
        return std::string_view(each.name()).ends_with(":id");
      })
      .value();
}

}  // namespace

Workbook::Workbook(std::filesystem::path path)
    : path_(std::move(path)), archive_(zip_open(path_.c_str(), ZIP_RDONLY, nullptr)) {
  if (!archive_) fail("it is cut off, or no whole zip archive");
  std::string main;
  for (const Link& link : links_of("")) {
    if (link.type == "officeDocument") main = link.part;
  }
  if (!main.ends_with(".xml") || main.starts_with("word/"))
    refuse_binary(path_, "save it as .xlsx or CSV");
  std::map<std::string, std::string> worksheets;
  for (const Link& link : links_of(main)) {
    if (link.type == "worksheet") worksheets[link.id] = link.part;
    if (link.type != "sharedStrings") continue;
    const pugi::xml_document strings = read_part(link.part);
    for (const pugi::xml_node& item : strings.document_element().children())
      shared_strings_.push_back(string_in(item));
  }
  const pugi::xml_document document = read_part(main);
  const pugi::xml_node book = document.document_element();
  counts_from_1904_ = child_named(book, "workbookpr").attribute("date1904").as_bool();
  for (const pugi::xml_node& sheet : child_named(book, "sheets").children()) {
    const auto part = worksheets.extract(link_id_of(sheet));
    if (part && std::string_view(sheet.attribute("state").as_string("visible")) == "visible")
      sheets_.push_back({shorten(one_line(sheet.attribute("name").value()), 60), part.mapped()});
  }
  if (sheets_.empty()) fail("it has no visible sheet");
}

void Workbook::discard(zip* archive) { zip_discard(archive); }

void Workbook::fail(const std::string& cause) const {
  throw InputError(one_line(
      fmt::format("{}: the workbook cannot be read, since {}; export it again, or save it as CSV",
                  path_.string(), cause)));
}

bool Workbook::has_part(const std::string& part) const {
  return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

pugi::xml_document Workbook::read_part(const std::string& part) {
  const auto damaged = [&](std::string_view how) {
    fail(fmt::format("its part \"{}\" is damaged ({})", shorten(part, 100), how));
  };
  const Handle<zip_file_t, zip_fclose> file(zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE));
  if (!file) damaged(zip_strerror(archive_.get()));
  std::string text;
  std::array<char, std::size_t{1} << 16U> piece{};
  // The sizes that an archive states may be false, so count what comes out.
  while (const zip_int64_t length = zip_fread(file.get(), piece.data(), piece.size())) {
    if (length < 0) damaged(zip_file_strerror(file.get()));
    unpacked_ += length;
    if (unpacked_ > most_workbook_bytes) {
      throw InputError(fmt::format("{}: the workbook unpacks to over {} MiB; save it as CSV",
                                   path_.string(), most_workbook_bytes >> 20U));
    }
    text.append(piece.data(), length);
  }
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
  if (!parsed) damaged(parsed.description());
  return document;
}

std::vector<Workbook::Link> Workbook::links_of(const std::filesystem::path& part) {
  const std::filesystem::path folder = part.parent_path();
  const std::string list = (folder / "_rels" / part.filename()).string() + ".rels";
  std::vector<Link> links;
  if (!has_part(list)) return links;
  const pugi::xml_document document = read_part(list);
  for (const pugi::xml_node& link : document.document_element().children()) {
    const std::string type = link.attribute("Type").value();
    const std::filesystem::path target = folder / link.attribute("Target").value();
    links.push_back({link.attribute("Id").value(), type.substr(type.rfind('/') + 1),
                     target.lexically_normal().relative_path().string()});
  }
  return links;
}

std::string Workbook::text_of(const pugi::xml_node& cell) const {
  const std::string_view type = cell.attribute("t").as_string("n");
  if (type == "inlineStr") return string_in(child_named(cell, "is"));
  std::string value = child_named(cell, "v").text().get();
  // A formula that was never worked out must not pass for an empty cell.
  if (const pugi::xml_node formula = child_named(cell, "f"); value.empty())
    return formula.empty() || type == "str" ? "" : std::string("=") + formula.text().get();
  if (type == "b") return value == "0" ? "false" : "true";
  if (type == "s") {
    const long long index = parse_integer(value).value_or(-1);
    if (index < 0 || index >= std::ssize(shared_strings_))
      throw RowError("a cell refers to a text that the workbook lacks; export it again");
    return shared_strings_[index];
  }
  // Some writers give a whole number as 291.0 or 1.2E7. A double holds 15 digits exactly.
  const std::optional<double> number = type == "n" ? parse_number(value) : std::nullopt;
  return number && std::abs(*number) < 1e15 && *number == std::floor(*number)
             ? fmt::format("{:.0f}", *number)
             : value;
}

std::string Workbook::as_time(const std::string& text) const {
  using namespace std::chrono;
  // These days span 1927 to 2173. Any other number is a year, a Unix time or a mistake.
  const double day = parse_number(text).value_or(0);
  if (day < 10'000 || day >= 100'000) return text;
  // The 1900 system counts a 29 February 1900, so later days count from 30 December.
  const sys_days epoch = counts_from_1904_ ? 1904y / January / 1 : 1899y / December / 30;
  return TimeZone{}.format("%Y-%m-%d %H:%M:%S",
                           epoch + round<seconds>(duration<double, days::period>(day)));
}

}  // namespace regroup
