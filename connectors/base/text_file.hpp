#pragma once

#include <iconv.h>

#include <cstddef>
#include <filesystem>
#include <string>

#include "connectors/base/handles.hpp"

namespace regroup {

// Reads a file as people save it, and gives UTF-8 with LF line ends, piece by piece.
// UTF-16 and UTF-32 are known by a byte-order mark or their zero bytes. In any other file, bytes
// that are not UTF-8 are taken as Windows-1252. Failures throw InputError.
class TextReader {
 public:
  // `encoding` is a name that iconv knows, for a file whose code page cannot be detected.
  explicit TextReader(const std::filesystem::path& path, const std::string& encoding = "");

  // Replaces `text` by the next piece; false at the end.
  bool read(std::string& text);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  // Whether any byte so far was taken as Windows-1252.
  [[nodiscard]] bool guessed_code_page() const { return guessed_code_page_; }

 private:
  using Converter = Handle<void, iconv_close>;

  bool fill();
  [[nodiscard]] Converter open_converter(const std::string& encoding) const;
  void convert(std::string& text, bool at_end);
  void mend_utf8(std::string& text, bool at_end);
  void normalise(std::string& text);

  std::filesystem::path path_;
  FileDescriptor file_;
  Converter converter_;  // Unset for UTF-8.
  Converter windows_;
  std::string raw_;
  bool after_carriage_return_ = false;
  bool guessed_code_page_ = false;
  bool started_ = false;
};

// The whole of a file of at most `most_bytes`.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path, std::size_t most_bytes);

}  // namespace regroup
