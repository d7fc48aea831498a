#pragma once

namespace meniscus {

/// One of the two coexisting phases of the fluid.
enum class Phase { gas, liquid };

}  // namespace meniscus
