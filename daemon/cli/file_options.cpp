#include "daemon/cli/file_options.hpp"

namespace regroup {

HistoryFileOptions file_options(const Invocation& args, const Project& project) {
  using enum HistoryFileOptions::DateOrder;
  const std::string order = args.choice("--date-order", {"dmy", "mdy", "ymd"});
  return {.columns = args.list("--columns"),
          .bug_types = args.list("--bug-types"),
          .release_types = args.list("--release-types"),
          .closed_statuses = args.list("--closed-statuses"),
          .open_statuses = args.list("--open-statuses"),
          .date_order = order.empty()    ? unknown
                        : order == "dmy" ? day_first
                        : order == "mdy" ? month_first
                                         : year_first,
          .zone = args.zone("--time-zone"),
          .usual_zone = project.zone,
          .encoding = args.text("--encoding")};
}

}  // namespace regroup
