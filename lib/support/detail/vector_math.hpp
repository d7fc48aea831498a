#pragma once

#include <meniscus/support/math.hpp>

// The library uses the public vector arithmetic without its prefix.

namespace meniscus::detail {

using namespace math;

}  // namespace meniscus::detail
