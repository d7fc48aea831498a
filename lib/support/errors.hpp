#pragma once

#include <stdexcept>

namespace meniscus {

/// The input cannot be run. The message names the cause and the fix.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A valid run failed: it diverged, found no device, or could not write.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace meniscus
