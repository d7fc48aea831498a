#pragma once

#include <set>

// These functions ask Linux about the machine's processors. On other systems every set is empty.

namespace meniscus::detail {

/// A set of processors, by the operating system's numbering. Each hardware thread of a core counts
/// as a processor.
using Processors = std::set<int>;

/// Returns the processors on which the calling thread may run.
Processors own_processors();
/// Returns those of the process that started this one, such as MPI's launcher.
Processors processors_of_parent();
/// Returns the processors on which any thread of this process may run.
Processors processors_of_all_threads();
/// Returns the processors to which the process could be bound. These are all of the machine's,
/// unless a batch system or a container allots fewer.
Processors allotted_processors();

int count_cores(const Processors& processors);

}  // namespace meniscus::detail
