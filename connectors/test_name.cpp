#include "connectors/test_name.hpp"

#include <algorithm>
#include <cctype>

#include "connectors/base/scanner.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_name_length = 1000;
constexpr std::string_view hex_digits = "0123456789abcdefABCDEF";

bool begins_with_word(std::string_view text) {
  return !text.empty() && std::isalnum(static_cast<unsigned char>(text.front())) != 0;
}

bool begins_with_uuid(std::string_view text) {
  constexpr std::string_view shape = "........-....-....-....-............";
  return text.size() >= shape.size() &&
         std::equal(shape.begin(), shape.end(), text.begin(), [](char wanted, char letter) {
           return wanted == '-' ? letter == '-' : hex_digits.find(letter) != std::string_view::npos;
         });
}

// The length of what begins `rest` and differs in each run, or else 0. `before` is the name so far.
std::size_t length_of_address(std::string_view before, std::string_view rest) {
  constexpr std::size_t uuid_length = 36;
  if (begins_with_uuid(rest)) return uuid_length;
  // GoogleTest prints the bytes of a parameter, pointers included.
  if (before.ends_with("-byte object <")) return std::min(rest.find('>'), rest.size());
  Scanner text(rest);
  if (before.ends_with("$$Lambda")) return text.take_any("$/x0123456789abcdef").size();
  if (before.ends_with('@')) {
    // Java's identity hash has up to eight digits. A mail address goes on with its domain.
    const std::size_t digits = text.take_any("0123456789abcdef").size();
    text.take(".");
    return digits >= 5 && digits <= 8 && !begins_with_word(text.rest()) ? digits : 0;
  }
  if (!text.take("0x")) return 0;
  text.take_any("0");
  // Constants mostly have up to 32 bits or all 64, and pointers lie between.
  const std::size_t digits = text.take_any(hex_digits).size();
  return before.ends_with(" at ") || (digits > 8 && digits <= 12) ? rest.size() - text.rest().size()
                                                                  : 0;
}

}  // namespace

std::string lasting_test_name(std::string_view name) {
  // The ledger is stored as JSON, and a name must survive the round trip unchanged.
  const std::string line = shorten(one_line(name), most_name_length);
  std::string kept;
  for (std::string_view rest = line; !rest.empty();) {
    const std::size_t length = length_of_address(kept, rest);
    kept += length > 0 ? '#' : rest.front();
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return kept;
}

}  // namespace regroup
