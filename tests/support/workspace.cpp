#include "tests/support/workspace.hpp"

#include <fmt/format.h>

#include <sstream>

#include "connectors/base/text.hpp"
#include "daemon/cli/cli.hpp"

namespace regroup {

std::string Printed::said() const {
  return join(split(replace_all(out + " " + err, "\n", " "), ' '), " ");
}

Workspace::Workspace() : clock_(at_time(monday)) {}

void Workspace::configure(const std::string& project, const std::string& more) {
  write("regroup.yaml",
        fmt::format("projects:\n  app: {{{}{}}}\nchannels:\n  hook: {{type: webhook, url: "
                    "'http://hook.test/in'}}\n{}",
                    project, project.find("notify") == std::string::npos ? ", notify: [hook]" : "",
                    more));
}

Printed Workspace::run(Words arguments, const std::string& typed,
                       const std::function<Seconds(Seconds, int)>& shorten_wait) {
  std::istringstream in(typed);
  std::ostringstream out;
  std::ostringstream err;
  arguments.insert(arguments.begin(), {"--config", path("regroup.yaml")});
  const Environment environment{in,
                                out,
                                err,
                                [this] { return clock_.load(); },
                                [this](Seconds time) { pass(time); },
                                [this](const std::stop_token&) { return network.connect(); },
                                !typed.empty(),
                                false,
                                shorten_wait};
  const int status = run_cli(std::move(arguments), environment);
  return {status, out.str(), err.str()};
}

JsonView Workspace::json(Words arguments) {
  arguments.emplace_back("--json");
  const Printed printed = run(std::move(arguments));
  EXPECT_EQ(printed.status, 0) << printed.err;
  return JsonView::parse(printed.out).value_or(JsonView{});
}

void Workspace::import_rows(const std::string& rows) {
  json({"import", "app", write("rows.csv", "kind,id,at,closed_at,title\n" + rows)});
}

void Workspace::add_faults(int count) {
  std::string rows;
  for (int i = 0; i < count; ++i) {
    rows += fmt::format("fault,F{0},{1},,Fault {0}\n", opened_.size(), format_time(now()));
    opened_.push_back(now());
  }
  import_rows(rows);
  round();
}

void Workspace::close_faults(int count) {
  std::string rows;
  for (int i = 0; i < count; ++i, ++closed_)
    rows += fmt::format("fault,F{0},{1},{2},Fault {0}\n", closed_, format_time(opened_.at(closed_)),
                        format_time(now()));
  import_rows(rows);
  round();
}

std::vector<JsonView> Workspace::posts(const std::string& host) const {
  std::vector<JsonView> bodies;
  for (const HttpRequest& request : network.requests) {
    if (request.url.starts_with("http://" + host))
      bodies.push_back(JsonView::parse(request.body).value());
  }
  return bodies;
}

Words Workspace::events(const std::string& host) const {
  Words names;
  for (const JsonView& post : posts(host)) names.push_back(post["event"].text());
  return names;
}

}  // namespace regroup
