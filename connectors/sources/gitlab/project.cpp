#include "connectors/sources/gitlab/project.hpp"

namespace regroup::gitlab {

std::string next_page(Api& api, const Reply& reply) {
  const std::string link = api.next_link(reply);
  const std::string page = reply.response.header("x-next-page");
  return link.empty() && !page.empty() ? replace_query_value(reply.url, "page", page) : link;
}

Listing changes_in(const std::string& list) {
  return {.order = Listing::Order::oldest_change_first,
          .first_url =
              [list](Api& /*api*/, Instant since) {
                return with_query(list, {{"order_by", "updated_at"},
                                         {"sort", "asc"},
                                         {"updated_after", format_time(since)}});
              },
          .changed = time_in("updated_at"),
          .next_url = next_page};
}

}  // namespace regroup::gitlab
