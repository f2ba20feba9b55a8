// Names the formats that regroup does not read, so that a refusal can say what a file is.
#pragma once

#include <filesystem>
#include <string_view>

namespace regroup {

// Whether the file is a zip archive, as a workbook is. False for a pipe, which can be read only
// once.
[[nodiscard]] bool is_zip(const std::filesystem::path& path);

// Throws InputError if the file is in a known binary format. The message ends with `remedy`, unless
// the file only needs unpacking.
void refuse_binary(const std::filesystem::path& path, std::string_view remedy);

// As "JSON" or "a web page"; empty if the text begins as none of the known formats.
[[nodiscard]] std::string_view text_format(std::string_view text);

}  // namespace regroup
