#pragma once

#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/problem/detail/parameters.hpp>

// Reads a case file into the tables of parameters. Every function throws an InputError with the
// file and the line.

namespace meniscus::detail {

/// Returns the keys by which a section may give these parameters. It refuses one that is in seconds
/// in a case without [units], and one that is in lattice units in a case with them.
Keys keys_for(const Section& section, const std::vector<Parameter>& parameters);

/// Returns the key by which a section gives a parameter, or else should give it.
const std::string& key_in(const Section& section, const Parameter& parameter);

/// Refuses any table but these and `other_tables`, and any key that they do not have.
void refuse_unknown_keys(const Section& root, const ParameterTables& tables, Keys other_tables);

/// Sets each parameter that the section gives, and leaves the others at their defaults. A time in
/// seconds must wait for `read_times`, since the time step is not known yet.
void read_parameters(const Section& section, const std::vector<Parameter>& parameters,
                     int dimension, const std::filesystem::path& folder);

void read_times(const Section& section, const std::vector<Parameter>& parameters,
                const Units& units);

/// Refuses a case that lacks a parameter which has no default.
void require_given(const Section& section, const Parameter& parameter);

/// The library names a parameter that it refuses as table.key. This throws its message again, with
/// the line of the first such key in front.
[[noreturn]] void throw_with_line(const Section& root, const ParameterTables& tables,
                                  const std::string& message);

}  // namespace meniscus::detail
