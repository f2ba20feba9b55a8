#pragma once

#include "connectors/base/json.hpp"
#include "daemon/report/work_list.hpp"

namespace regroup {

// The view for fault_list.html, with all of `faults`. Those after the first `unfolded` are folded.
[[nodiscard]] Json fault_list_view(WorkList& work, const WorkList::Faults& faults,
                                   std::size_t unfolded);
// The same for a call's list: its open faults, and then the closed ones.
[[nodiscard]] Json call_list_view(WorkList& work, const Call& call);

}  // namespace regroup
