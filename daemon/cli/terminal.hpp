#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <vector>

#include "daemon/wording/tables.hpp"

// Prints text for people. Control characters in the input never reach the terminal.
namespace regroup {

// Aligns the columns. Columns that hold only numbers are aligned right.
void print_table(std::ostream& out, const TextRows& rows);
// Prints an empty line and then the table, or nothing if the table has no rows.
void print_section(std::ostream& out, const TextRows& rows);
// Prints the fits behind an explanation, and the threshold's inputs.
void print_fits(std::ostream& out, const Explanation& explanation);
// Starts each sentence on a new line, and wraps between words.
void print_sentences(std::ostream& out, const std::vector<std::string>& sentences,
                     std::string_view indent = "");
// A curve over the releases 1, 2, …
void print_plot(std::ostream& out, std::span<const double> values);

}  // namespace regroup
