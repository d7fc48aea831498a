#pragma once

// The whole public API, apart from solver/kokkos.hpp, which alone needs Kokkos. What lies in a
// folder or namespace `detail` may change in any release.

#include <meniscus/analysis/boundary_flows.hpp>
#include <meniscus/analysis/drop.hpp>
#include <meniscus/analysis/heat.hpp>
#include <meniscus/analysis/statistics.hpp>
#include <meniscus/case/check.hpp>
#include <meniscus/case/run.hpp>
#include <meniscus/domain/smoothing.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/failed_writes.hpp>
#include <meniscus/io/field_file.hpp>
#include <meniscus/io/mask.hpp>
#include <meniscus/io/mesh.hpp>
#include <meniscus/io/summary.hpp>
#include <meniscus/models/pseudopotential/coexistence_curve.hpp>
#include <meniscus/parallel/job.hpp>
#include <meniscus/problem/names.hpp>
#include <meniscus/problem/si.hpp>
#include <meniscus/solver/runtime.hpp>
#include <meniscus/solver/simulation.hpp>
#include <meniscus/solver/state.hpp>
#include <meniscus/solver/steady_state.hpp>
#include <meniscus/studies/porous.hpp>
#include <meniscus/studies/regions.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/support/math.hpp>
#include <meniscus/units/conversion.hpp>
