#include "connectors/base/text_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <system_error>

#include "connectors/base/errors.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

std::string wide_encoding(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  head = head.substr(0, 400);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros.at(i % 2) += head[i] == '\0' ? 1 : 0;
  if (zeros[1] > head.size() / 8 && zeros[0] < zeros[1] / 2) return "UTF-16LE";
  if (zeros[0] > head.size() / 8 && zeros[1] < zeros[0] / 2) return "UTF-16BE";
  return "";
}

[[noreturn]] void fail_to_read(const std::filesystem::path& path) {
  throw InputError(fmt::format("{}: {}; check the path and its permissions", path.string(),
                               std::generic_category().message(errno)));
}

// Appends what converts, and removes it from `bytes`. Returns iconv's errno, or 0.
int run_iconv(iconv_t converter, std::string& bytes, std::string& text) {
  const std::size_t used = text.size();
  text.resize(used + 4 * bytes.size());
  char* in = bytes.data();
  char* out = text.data() + used;
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size() - used;
  const bool failed = iconv(converter, &in, &in_left, &out, &out_left) == SIZE_MAX;
  const int error = failed ? errno : 0;
  text.resize(text.size() - out_left);
  bytes.erase(0, bytes.size() - in_left);
  return error;
}

}  // namespace

TextReader::TextReader(const std::filesystem::path& path, const std::string& encoding)
    : path_(path), file_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (!file_) fail_to_read(path_);
  fill();
  if (raw_.starts_with("PK\x03\x04") || raw_.starts_with("\xD0\xCF\x11\xE0") ||
      raw_.starts_with("\x1F\x8B")) {
    throw InputError(
        fmt::format("{}: this is a workbook or an archive, not text; unpack it, or save it as CSV",
                    path_.string()));
  }
  const std::string name = encoding.empty() ? wide_encoding(raw_) : encoding;
  if (!name.empty()) converter_ = open_converter(name);
}

TextReader::Converter TextReader::open_converter(const std::string& encoding) const {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("{}: the encoding \"{}\" is not known; see `iconv --list`",
                                 path_.string(), encoding));
  }
  return Converter(converter);
}

bool TextReader::fill() {
  constexpr std::size_t piece = std::size_t{1} << 16U;
  const std::size_t used = raw_.size();
  raw_.resize(used + piece);
  const ssize_t length = TEMP_FAILURE_RETRY(::read(file_.get(), raw_.data() + used, piece));
  if (length < 0) fail_to_read(path_);
  raw_.resize(used + length);
  return length > 0;
}

void TextReader::convert(std::string& text, bool at_end) {
  const int error = run_iconv(converter_.get(), raw_, text);
  if (error == EILSEQ || (error != 0 && at_end)) {
    throw InputError(fmt::format(
        "{}: the text is cut off or not in one encoding; save it again as UTF-8", path_.string()));
  }
}

void TextReader::mend_utf8(std::string& text, bool at_end) {
  std::string_view rest = raw_;
  // A character may continue in the next piece.
  while (rest.size() > (at_end ? 0 : 3)) {
    const std::string_view before = rest;
    if (static_cast<unsigned char>(rest.front()) < 0x80) {
      text += rest.front();
      rest.remove_prefix(1);
    } else if (take_code_point(rest); before.size() - rest.size() > 1) {
      text += before.substr(0, before.size() - rest.size());
    } else {
      if (!windows_) windows_ = open_converter("WINDOWS-1252");
      guessed_code_page_ = true;
      std::string byte(1, before.front());
      if (run_iconv(windows_.get(), byte, text) != 0) append_utf8(text, replacement_character);
    }
  }
  raw_.erase(0, raw_.size() - rest.size());
}

void TextReader::normalise(std::string& text) {
  constexpr std::string_view byte_order_mark = "\uFEFF";
  while (!started_ && text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
  started_ = started_ || !text.empty();
  std::size_t kept = 0;
  for (const char c : text) {
    if (c != '\x1A' && (c != '\n' || !after_carriage_return_)) text[kept++] = c == '\r' ? '\n' : c;
    after_carriage_return_ = c == '\r';
  }
  text.resize(kept);
}

bool TextReader::read(std::string& text) {
  text.clear();
  for (bool at_end = false; text.empty() && !at_end;) {
    at_end = !fill();
    converter_ ? convert(text, at_end) : mend_utf8(text, at_end);
    normalise(text);
  }
  return !text.empty();
}

std::string read_text_file(const std::filesystem::path& path, std::size_t most_bytes) {
  TextReader reader(path);
  std::string whole;
  for (std::string piece; reader.read(piece);) {
    whole += piece;
    if (whole.size() > most_bytes) {
      throw InputError(
          fmt::format("{}: it is over the limit of {} KiB; check that it is the right file",
                      path.string(), most_bytes >> 10U));
    }
  }
  return whole;
}

}  // namespace regroup
