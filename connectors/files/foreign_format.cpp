#include "connectors/files/foreign_format.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <string>
#include <system_error>

#include "connectors/base/errors.hpp"
#include "connectors/base/scanner.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

constexpr std::size_t telling_bytes = 4096;
constexpr std::string_view zip_start = "PK\x03\x04";

struct BinaryFormat {
  std::string_view start;
  std::string_view within;  // Tells the formats that are zip archives apart.
  std::string_view name;
  bool packed = false;
};

constexpr std::array binary_formats{
    BinaryFormat{zip_start, "opendocument.spreadsheet", "an OpenDocument spreadsheet (.ods)"},
    BinaryFormat{zip_start, "xl/workbook.bin", "a binary Excel workbook (.xlsb)"},
    BinaryFormat{zip_start, "Index/Document.iwa", "a Numbers spreadsheet"},
    BinaryFormat{zip_start, "word/", "a Word document"},
    BinaryFormat{zip_start, "xl/work", "an Excel workbook"},
    BinaryFormat{zip_start, "", "a zip archive", true},
    BinaryFormat{"\xD0\xCF\x11\xE0", "",
                 "an old Excel workbook (.xls), or an Office file with a password"},
    BinaryFormat{"%PDF-", "", "a PDF document"},
    BinaryFormat{"\x1F\x8B", "", "a gzip archive", true},
    BinaryFormat{"BZh91AY", "", "a bzip2 archive", true},
    BinaryFormat{"\xFD\x37zXZ", "", "an xz archive", true},
    BinaryFormat{"\x28\xB5\x2F\xFD", "", "a zstd archive", true},
    BinaryFormat{"7z\xBC\xAF", "", "a 7z archive", true}};

std::string first_bytes(const std::filesystem::path& path) {
  if (std::error_code error; !is_regular_file(path, error)) return "";
  std::string bytes(telling_bytes, '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(bytes.data(), std::ssize(bytes));
  bytes.resize(file.gcount());
  return bytes;
}

// A title above a table's header may begin with a bracket too.
bool begins_as_json(std::string_view text) {
  if (!text.starts_with('[') && !text.starts_with('{')) return false;
  const std::string_view rest = trim(text.substr(1));
  return rest.empty() || rest.find_first_of("[]{}\"") == 0;
}

bool begins_as_tap(std::string_view text) {
  Scanner scanner(text);
  return scanner.take("TAP version ") || scanner.take("# Subtest") ||
         ((scanner.take("1..") || scanner.take("ok ") || scanner.take("not ok ")) &&
          !scanner.take_any(Scanner::digits).empty());
}

}  // namespace

bool is_zip(const std::filesystem::path& path) { return first_bytes(path).starts_with(zip_start); }

void refuse_binary(const std::filesystem::path& path, std::string_view remedy) {
  const std::string bytes = first_bytes(path);
  for (const BinaryFormat& format : binary_formats) {
    if (bytes.starts_with(format.start) && bytes.find(format.within) != std::string::npos)
      throw InputError(fmt::format("{}: this is {}; {}", path.string(), format.name,
                                   format.packed ? "unpack it first" : remedy));
  }
}

std::string_view text_format(std::string_view text) {
  text = trim(text);
  if (begins_as_json(text)) return "JSON";
  if (begins_as_tap(text)) return "test output in TAP";
  if (!text.starts_with('<')) return "";
  const std::string head = lowercase(text.substr(0, 200));
  const bool is_html = head.find("<html") != std::string::npos ||
                       head.starts_with("<!doctype html") || head.starts_with("<table");
  return is_html ? "a web page (HTML)" : "XML";
}

}  // namespace regroup
