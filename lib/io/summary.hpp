#pragma once

#include <meniscus/solver/simulation.hpp>
#include <string>
#include <vector>

// The parts of summary.json, as JSON text, so that a program may use any JSON library or none.

namespace meniscus {

/// Returns a JSON object with every parameter of a simulation, defaults included.
/// @param simulation The simulation to describe. It needs no other rank.
std::string parameters_as_json(const Simulation& simulation);

/// Returns a JSON object with the tables "fluid" and "scheme" alone.
/// @param properties What `derive_properties` has returned.
std::string parameters_as_json(const Properties& properties);

/// Returns the text of a summary.json: the program and its build, the results, and the warnings.
/// @param program The name of the program, by which meniscus-plot chooses its figures.
/// @param ranks The number of processes that ran it.
/// @param results A JSON object, whose members become members of the summary.
/// @param warnings These are sorted, and each is listed once.
/// @throws InputError if `results` is not a JSON object.
std::string summary_as_json(const std::string& program, int ranks, const std::string& results,
                            const std::vector<std::string>& warnings);

}  // namespace meniscus
