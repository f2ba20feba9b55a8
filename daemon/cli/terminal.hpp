#pragma once

#include <iosfwd>
#include <span>
#include <string>
#include <vector>

#include "daemon/wording/tables.hpp"

// Text for people. Whatever it is given stays inert on a terminal.
namespace regroup {

// Aligns the columns; those that hold only numbers, to the right.
void print_table(std::ostream& out, const TextRows& rows);
// The same after an empty line; nothing for a table without rows.
void print_section(std::ostream& out, const TextRows& rows);
// The fits behind an explanation, and what the threshold rests on.
void print_fits(std::ostream& out, const Explanation& explanation);
// Each on lines of its own, wrapped between words.
void print_sentences(std::ostream& out, const std::vector<std::string>& sentences,
                     std::string_view indent = "");
// A curve over the releases 1, 2, …
void print_plot(std::ostream& out, std::span<const double> values);

}  // namespace regroup
