#pragma once

// Released programs include `Problem` and its parts by this path.

#include <meniscus/model/problem.hpp>
