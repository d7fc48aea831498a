#pragma once

namespace meniscus {

/// Lets a program end cleanly after a file could not be written, as on a full disk. It changes two
/// settings of the whole process, which is why the library does not do it unasked. SIGXFSZ is
/// ignored, so that passing a file size limit throws a RunError. And HDF5 no longer closes files at
/// exit, where it would crash on one that it failed to write.
///
/// Call it at the top of `main`, before anything uses HDF5. It throws nothing.
void prepare_process_for_failed_writes();

}  // namespace meniscus
