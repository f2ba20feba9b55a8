#include <malloc.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <string>
#include <thread>

#include "connectors/http/curl_transport.hpp"
#include "daemon/cli/cli.hpp"

namespace {

bool errors_go_to_journal() {
  const char* stream = std::getenv("JOURNAL_STREAM");
  struct stat file {};
  return stream != nullptr && fstat(STDERR_FILENO, &file) == 0 &&
         std::to_string(file.st_dev) + ":" + std::to_string(file.st_ino) == stream;
}

}  // namespace

int main(int argc, char** argv) {
  // A write that fails must be an error to report, not the end of the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 2);  // Each polling thread would otherwise keep a heap of its own.
#endif
  const regroup::Environment environment{
      .in = std::cin,
      .out = std::cout,
      .err = std::cerr,
      .clock =
          [] {
            return std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now());
          },
      .sleep = [](regroup::Seconds length) { std::this_thread::sleep_for(length); },
      .make_transport = regroup::make_curl_transport,
      .interactive = isatty(STDIN_FILENO) != 0 && isatty(STDERR_FILENO) != 0,
      .journal = errors_go_to_journal()};
  return regroup::run_cli({argv + 1, argv + argc}, environment);
}
