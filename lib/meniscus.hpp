#pragma once

// The whole public API. What lies in a folder or namespace `detail` may change in any release.

#include <meniscus/analysis/statistics.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/field_file.hpp>
#include <meniscus/io/mask.hpp>
#include <meniscus/solver/runtime.hpp>
#include <meniscus/solver/simulation.hpp>
#include <meniscus/solver/steady_state.hpp>
#include <meniscus/support/errors.hpp>
