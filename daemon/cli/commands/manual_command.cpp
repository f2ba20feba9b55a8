// The man page and the shell completion, made from the list of commands.
#include <fmt/format.h>

#include <ostream>

#include "connectors/base/text.hpp"
#include "daemon/cli/command.hpp"

namespace regroup {
namespace {

std::string roff(std::string_view text) {
  return replace_all(replace_all(text, "\\", "\\e"), "-", "\\-");
}

std::string roff_options(const std::vector<Option>& options) {
  std::string text;
  for (const Option& option : options)
    text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n\\&{}.\n", roff(option.name),
                        roff(option.value), roff(option.help));
  return text;
}

std::string option_names(const std::vector<Option>& options) {
  std::string names;
  for (const Option& option : options)
    names += option.is_named() ? std::string(option.name) + " " : "";
  return names;
}

}  // namespace

int manual_command(const Invocation& args) {
  std::ostream& out = args.environment.out;
  out << ".TH REGROUP 1 \"\" \"regroup " REGROUP_VERSION
         "\"\n"
         ".SH NAME\nregroup \\- tell a software team when to stop building and fix its faults\n"
         ".SH SYNOPSIS\n.B regroup\n.I COMMAND\n.RI [ OPTIONS ]\n"
         ".SH DESCRIPTION\n"
         "regroup polls CI systems and issue trackers, computes the count of open faults\n"
         "at which stopping to fix them costs least, and posts in chat when it is reached.\n"
         ".SH OPTIONS\n"
      << roff_options(global_options()) << ".SH COMMANDS\n";
  for (const Command& command : commands()) {
    out << fmt::format(".SS {}\n{}.\n{}.PP\n.EX\nregroup {}\n.EE\n", command.name,
                       roff(command.summary), roff_options(command.options), roff(command.example));
  }
  out << ".SH EXIT STATUS\n0 done; 1 failed at run time; 2 wrong usage, configuration or input.\n"
         ".SH SIGNALS\nSIGHUP reloads the configuration. SIGTERM stops the daemon.\n"
         ".SH FILES\n/etc/regroup/regroup.yaml\n.br\n/var/lib/regroup/regroup.db\n"
         ".SH SEE ALSO\nThe manual in /usr/share/doc/regroup.\n";
  return 0;
}

int completion_command(const Invocation& args) {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    names += std::string(command.name) + " ";
    cases += fmt::format("      {}) command=$word options='{}'; break ;;\n", command.name,
                         trim(option_names(command.options)));
  }
  args.environment.out << fmt::format(R"sh(# shellcheck shell=bash
_regroup() {{
  local word words='' command='' options='' current=${{COMP_WORDS[COMP_CWORD]}}
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    case $word in
{}    esac
  done
  if [[ $current == -* ]]; then
    words="$options {}--help"
  elif [[ -z $command && ${{COMP_WORDS[COMP_CWORD - 1]}} != --config ]]; then
    words='{}'
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _regroup regroup
)sh",
                                      cases, option_names(global_options()), trim(names));
  return 0;
}

}  // namespace regroup
