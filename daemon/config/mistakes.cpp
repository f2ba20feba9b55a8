#include "daemon/config/mistakes.hpp"

#include <algorithm>
#include <utility>

#include "connectors/base/unicode.hpp"

namespace regroup {

void Mistakes::add(const std::string& message) const {
  if (list_ == nullptr) throw InputError(one_line(message));
  list_->push_back(one_line(message));
}

void Mistakes::read_past(const SettingNode& whole, const std::function<void()>& read) const {
  constexpr int most_readings = 50;
  if (list_ == nullptr) return read();
  for (int readings = 0; readings < most_readings && !whole.set_aside; ++readings) {
    try {
      return read();
    } catch (const SettingError& error) {
      // A map that lacks something only because we set a value aside has no second mistake.
      const std::vector<SettingNode>& values = error.culprit->children;
      if (std::none_of(values.begin(), values.end(),
                       [](const SettingNode& value) { return value.set_aside; }))
        add(error.what());
      if (std::exchange(error.culprit->set_aside, true)) break;
    } catch (const InputError& error) {
      add(error.what());
      break;
    }
  }
  whole.set_aside = true;
}

}  // namespace regroup
