#pragma once

#include <stdexcept>

namespace meniscus {

/// Thrown when the input is invalid, such as a parameter that is out of range or a file that cannot
/// be read. The message names the cause and says how to fix it.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown when a run fails although its input is valid: the simulation diverged, no device was
/// found, or a file could not be written.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A `RunError` that only this rank has, while the other ranks wait for it within a step. Every
/// other error is thrown on all ranks. A program that catches this one must abort the MPI job.
class UnsharedError : public RunError {
 public:
  using RunError::RunError;
};

}  // namespace meniscus
