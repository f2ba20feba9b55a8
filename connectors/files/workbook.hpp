#pragma once

#include <cstddef>
#include <filesystem>
#include <pugixml.hpp>
#include <string>
#include <vector>

#include "connectors/base/handles.hpp"

struct zip;

namespace regroup {

// The most that is unpacked of one workbook, all parts together.
inline constexpr std::size_t most_workbook_bytes = std::size_t{64} << 20U;

// The parts of an .xlsx file (ECMA-376). Failures throw InputError, which names what the file is if
// it is another kind of zip archive.
class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;
  };

  explicit Workbook(std::filesystem::path path);

  [[nodiscard]] const std::vector<Sheet>& visible_sheets() const { return sheets_; }
  [[nodiscard]] pugi::xml_document read_part(const std::string& part);
  // What a <c> element holds. Throws RowError.
  [[nodiscard]] std::string text_of(const pugi::xml_node& cell) const;
  // A day number as "2024-03-04 10:19:00"; any other text unchanged.
  [[nodiscard]] std::string as_time(const std::string& text) const;

 private:
  struct Link {
    std::string id;
    std::string type;
    std::string part;
  };

  static void discard(zip* archive);
  [[noreturn]] void fail(const std::string& cause) const;
  [[nodiscard]] bool has_part(const std::string& part) const;
  [[nodiscard]] std::vector<Link> links_of(const std::filesystem::path& part);

  std::filesystem::path path_;
  Handle<zip, discard> archive_;
  std::size_t unpacked_ = 0;
  std::vector<Sheet> sheets_;
  std::vector<std::string> shared_strings_;
  bool counts_from_1904_ = false;
};

}  // namespace regroup
