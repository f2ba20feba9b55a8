#include "daemon/web/push_route.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "connectors/base/crypto.hpp"
#include "connectors/base/handles.hpp"
#include "connectors/base/text.hpp"
#include "connectors/files/reports/report_file.hpp"

namespace regroup {
namespace {

constexpr std::string_view before_project = "/projects/";
constexpr std::string_view before_source = "/push/";
constexpr int most_pushes_in_a_burst = 300;
constexpr int most_pushes_a_second = 5;
constexpr std::size_t most_parameter_bytes = 200;

// Null unless the path names a push source, under any name of its project. A project's name may
// itself hold "/push/".
std::pair<const Project*, const Source*> push_source_at(const std::string& path,
                                                        const Config& config) {
  for (std::size_t end = before_project.size();
       (end = path.find(before_source, end)) != std::string::npos; ++end) {
    const Project* project =
        config.find_project(path.substr(before_project.size(), end - before_project.size()));
    if (project == nullptr) continue;
    for (const Source& source : project->sources) {
      if (source.push_token && source.name == path.substr(end + before_source.size()))
        return {project, &source};
    }
  }
  return {};
}

// Returns what is wrong with the query, if anything.
std::optional<std::string> read_parameters(const WebFields& query, Push& push) {
  const std::map<std::string, std::string*> places{{"build", &push.build},
                                                   {"leg", &push.leg},
                                                   {"commit", &push.commit},
                                                   {"branch", &push.branch}};
  for (const auto& [name, value] : query) {
    const auto place = places.find(name);
    if (place == places.end())
      return "The address has an unknown parameter; use only build, leg, commit and branch.";
    if (query.count(name) > 1 || value.size() > most_parameter_bytes)
      return fmt::format("Give {} once, in at most {} bytes.", name, most_parameter_bytes);
    *place->second = one_line(value);
  }
  return std::nullopt;
}

WebReply try_later(int status, const std::string& text) {
  return plain_reply(status, text, {{"Retry-After", "5"}});
}

}  // namespace

struct PushRoute::Upload {
  // Beside the database, since /tmp may be held in memory.
  Upload(std::atomic<int>& counter, const std::filesystem::path& database) : count(counter) {
    std::string name = database.string() + ".push-XXXXXX";
    file = FileDescriptor(mkostemp(name.data(), O_CLOEXEC));
    whole = file && unlink(name.c_str()) == 0;
    ++count;
  }
  Upload(const Upload&) = delete;
  Upload& operator=(const Upload&) = delete;
  ~Upload() { --count; }

  std::atomic<int>& count;
  FileDescriptor file;
  bool whole = false;  // The file has all that has come.
};

bool PushRoute::matches(const WebRequest& request) {
  return request.method == "POST" && request.path.starts_with(before_project) &&
         request.path.find(before_source, before_project.size()) != std::string::npos;
}

bool PushRoute::is_within_rate(const SourceKey& source) {
  constexpr std::chrono::milliseconds gap{1000 / most_pushes_a_second};
  const auto now = std::chrono::steady_clock::now();
  auto& until = paid_until_[source];
  if (until >= now + most_pushes_in_a_burst * gap) return false;
  until = std::max(until, now) + gap;
  return true;
}

Listener::Routing PushRoute::route(const WebRequest& request, const std::string& token,
                                   const Config& config) {
  const auto [project, source] = push_source_at(request.path, config);
  // One answer for both mistakes, so that a stranger learns no names.
  if (source == nullptr || token.empty() || !same_secret(token, source->push_token->current())) {
    return plain_reply(401,
                       "The token is not that of a push source at this address; check the token, "
                       "and the names of the project and the source.",
                       {{"WWW-Authenticate", "Bearer realm=\"regroup\""}});
  }
  Push push;
  if (const auto mistake = read_parameters(request.query, push)) return plain_reply(400, *mistake);
  const SourceKey key{project->name, source->name};
  if (uploads_ >= most_at_once)
    return try_later(429, fmt::format("{} pushes are under way; send it again.", most_at_once));
  if (!is_within_rate(key)) {
    return try_later(429, fmt::format("A source takes {} pushes in a burst, and then {} a second; "
                                      "send it again.",
                                      most_pushes_in_a_burst, most_pushes_a_second));
  }
  const auto upload = std::make_shared<Upload>(uploads_, config.database);
  push.file = fmt::format("/proc/self/fd/{}", upload->file.get());
  return WebRoute{
      .respond =
          [this, upload, key, push](const WebRequest& /*whole*/) {
            return upload->whole ? take_(key.first, key.second, push)
                                 : try_later(503,
                                             "The body could not be written beside the database; "
                                             "free some space there, and send it again.");
          },
      .body_limit = {{most_report_bytes,
                      fmt::format("The body is over the limit of {} MiB; send it in parts.",
                                  most_report_bytes >> 20U)}},
      .take_piece =
          [upload](std::string_view piece) {
            upload->whole = upload->whole && write(upload->file.get(), piece.data(),
                                                   piece.size()) == std::ssize(piece);
          }};
}

}  // namespace regroup
