#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <system_error>
#include <vector>

#include "connectors/base/errors.hpp"
#include "connectors/base/handles.hpp"
#include "connectors/base/json_fields.hpp"
#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"
#include "daemon/cli/init/first_configuration.hpp"
#include "daemon/cli/init/source_block.hpp"
#include "daemon/cli/terminal.hpp"
#include "daemon/config/source_guess.hpp"

namespace regroup {
namespace {

void write_new_file(const std::filesystem::path& path, const std::string& text) {
  const FileDescriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file || write(file.get(), text.data(), text.size()) != std::ssize(text)) {
    const std::string cause = std::generic_category().message(errno);
    if (file) unlink(path.c_str());
    throw std::runtime_error(
        fmt::format("{}: cannot write it ({}); check its folder", path.string(), cause));
  }
}

}  // namespace

int init_command(const Invocation& given) {
  Invocation args = given;
  const char* variable = std::getenv("REGROUP_CONFIG");
  const std::filesystem::path path = args.has("--config") ? args.text("--config")
                                     : variable != nullptr && *variable != '\0' ? variable
                                                                                : "regroup.yaml";
  if (exists(symlink_status(path)))
    throw InputError(
        path.string() +
        " exists, and init never overwrites a file; edit it, or name another with --config");
  const SourceGuess source = init::find_source(args);
  const auto [name, file] = init::first_configuration(args, source);
  write_new_file(path, file.yaml);
  const std::string command =
      args.has("--config") ? "regroup --config " + shell_word(path.string()) : "regroup";
  const std::string next = source.type.empty()
                               ? fmt::format("{} import {} FILE", command, shell_word(name))
                               : command + " check --connect";
  if (args.printed_receipt({{"file", path.string()}, {"project", name}, {"next", next}})) return 0;
  std::vector<std::string> sentences{
      fmt::format("Wrote {} for the project {}.", path.string(), name)};
  sentences.insert(sentences.end(), file.to_do.begin(), file.to_do.end());
  sentences.push_back("Next, run \"" + next + "\".");
  print_sentences(args.environment.out, sentences);
  return 0;
}

}  // namespace regroup
