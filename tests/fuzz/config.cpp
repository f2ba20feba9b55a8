#include "daemon/config/config.hpp"

#include "tests/fuzz/target.hpp"

void regroup::fuzz(const std::string& input) {
  require(!load_config(as_file(input)).projects.empty());
}
