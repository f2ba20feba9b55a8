#pragma once

#include <functional>
#include <string>
#include <vector>

#include "connectors/base/settings.hpp"

namespace regroup {

// Collects the mistakes of a configuration, so that `check` can report them all.
class Mistakes {
 public:
  // Without a list, the first mistake is thrown.
  explicit Mistakes(std::vector<std::string>* list) : list_(list) {}

  void add(const std::string& message) const;
  // Calls `read` again after each mistake that it throws, with the wrong value set aside. It gives
  // up once that value is `whole` itself.
  void read_past(const SettingNode& whole, const std::function<void()>& read) const;

 private:
  std::vector<std::string>* list_;
};

}  // namespace regroup
