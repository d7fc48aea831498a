#pragma once

#include <set>

// What Linux tells of this machine's processors. Elsewhere every set is empty.

namespace meniscus::apps {

/// By the system's numbers, in which each hardware thread of a core counts.
using Processors = std::set<int>;

/// Those on which the calling thread may run.
Processors own_processors();
/// Those on which any thread of this process may run.
Processors processors_of_all_threads();
/// Those to which the process could be bound: all, or what a batch system or a container allots.
Processors allotted_processors();

int count_cores(const Processors& processors);

}  // namespace meniscus::apps
