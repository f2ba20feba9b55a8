#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "connectors/base/crypto.hpp"
#include "connectors/base/errors.hpp"

namespace regroup {

// Each target defines this. It may refuse its input with InputError, and fail in no other way.
void fuzz(const std::string& input);

inline void require(bool holds) {
  if (!holds) std::abort();
}

inline std::string as_file(const std::string& input) {
  struct Scratch {
    ~Scratch() { std::remove(path.c_str()); }
    std::string path = std::filesystem::temp_directory_path() / ("regroup-fuzz-" + random_hex(8));
  };
  static const Scratch file;
  require(static_cast<bool>(std::ofstream(file.path, std::ios::binary) << input << std::flush));
  return file.path;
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
