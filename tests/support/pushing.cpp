#include "tests/support/pushing.hpp"

#include <fmt/format.h>

#include <cctype>

#include "connectors/base/text.hpp"
#include "daemon/config/config.hpp"
#include "daemon/service/poll_record.hpp"
#include "daemon/store/cursors.hpp"
#include "daemon/store/files.hpp"
#include "daemon/store/source_edits.hpp"

namespace regroup {

std::string push_to(Workspace& work, const std::string& body, Push push) {
  const Config config = load_config(work.path("regroup.yaml"));
  const Project& project = config.project("app");
  const Source& source = project.sources.front();
  Database database = open_for_writing(config.database);
  adopt_sources(database, project);
  const StoredProject stored = load_sources(database, project);
  push.file = work.write("pushed", body);
  PollRequest request{.now = work.now(), .step = source.first_step(), .push = &push};
  load_poll_position(database, stored.sources.front().id, request);
  const auto page = source.receive(request);
  if (!page) return page.error().message;
  record_page(database, source, {stored.id, stored.sources.front(), work.now()}, request, *page,
              work.now());
  return page->receipt;
}

std::string junit_of(const std::string& tests) {
  std::string xml;
  for (const char test : tests)
    xml +=
        fmt::format("<testcase classname='S' name='{}'>{}</testcase>",
                    lowercase(std::string(1, test)), std::isupper(test) != 0 ? "<failure/>" : "");
  return "<testsuite>" + xml + "</testsuite>";
}

}  // namespace regroup
