#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

#include "connectors/base/errors.hpp"
#include "tests/support/fixtures.hpp"

namespace regroup {

// Each target defines this. It may refuse its input with InputError, and fail in no other way.
void fuzz(const std::string& input);

inline void require(bool holds) {
  if (!holds) std::abort();
}

inline std::string as_file(const std::string& input) {
  static const TempDir folder;
  return folder.write("input", input);
}

}  // namespace regroup

// NOLINTNEXTLINE(misc-definitions-in-headers): one file of each program includes this.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    regroup::fuzz({data, data + size});
  } catch (const regroup::InputError& error) {
    regroup::require(*error.what() != '\0');
  }
  return 0;
}
