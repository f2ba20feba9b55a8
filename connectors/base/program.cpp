#include "connectors/base/program.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <stdexcept>
#include <system_error>
#include <thread>

#include "connectors/base/handles.hpp"

namespace regroup {
namespace {

constexpr std::size_t most_program_output = std::size_t{64} << 20U;

struct Pipe {
  FileDescriptor read_end;
  FileDescriptor write_end;
};

Pipe make_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
  return {FileDescriptor(ends[0]), FileDescriptor(ends[1])};
}

pid_t spawn(std::vector<std::string>& words, FileDescriptor out, FileDescriptor err) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const Handle<posix_spawn_file_actions_t, posix_spawn_file_actions_destroy> owned_actions(
      &actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, out.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err.get(), STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  const Handle<posix_spawnattr_t, posix_spawnattr_destroy> owned_attributes(&attributes);
  sigset_t none{};  // The daemon blocks the signals that should end a child.
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);

  pid_t child = 0;
  if (const int error =
          posix_spawnp(&child, arguments[0], &actions, &attributes, arguments.data(), environ)) {
    throw std::runtime_error(fmt::format("cannot run {} ({}); install it", words[0],
                                         std::generic_category().message(error)));
  }
  return child;
}

// A child that is stuck on a dead mount survives even SIGKILL, so another thread waits for it.
void kill_and_leave(pid_t child) {
  kill(-child, SIGKILL);  // Signals the whole process group.
  std::thread([child] { waitpid(child, nullptr, 0); }).detach();
}

}  // namespace

ProgramResult run_program(std::vector<std::string> words, Seconds timeout,
                          const std::stop_token& stop) {
  Pipe out = make_pipe();
  Pipe err = make_pipe();
  const pid_t child = spawn(words, std::move(out.write_end), std::move(err.write_end));
  const auto deadline = std::chrono::steady_clock::now() + timeout;
  ProgramResult result;
  std::array<pollfd, 2> streams{{{out.read_end.get(), POLLIN}, {err.read_end.get(), POLLIN}}};
  std::array<char, 16384> buffer{};
  int status = 0;
  for (bool silent = false; !silent || waitpid(child, &status, WNOHANG) == 0;) {
    const bool ready = poll(streams.data(), streams.size(), silent ? 1 : 50) > 0;
    for (pollfd& stream : streams) {
      if (!ready || stream.revents == 0) continue;
      const ssize_t count = read(stream.fd, buffer.data(), buffer.size());
      if (count > 0)
        (&stream == streams.data() ? result.out : result.err).append(buffer.data(), count);
      else
        stream.fd = -1;
    }
    silent = streams[0].fd < 0 && streams[1].fd < 0;
    if (stop.stop_requested() || std::chrono::steady_clock::now() >= deadline ||
        result.out.size() + result.err.size() >= most_program_output) {
      kill_and_leave(child);
      throw std::runtime_error(
          words[0] + " took too long, or printed over 64 MiB; raise timeout, or shorten history");
    }
  }
  result.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  return result;
}

}  // namespace regroup
