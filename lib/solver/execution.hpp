#pragma once

// Released programs include `Execution` by this path.

#include <meniscus/model/execution.hpp>
