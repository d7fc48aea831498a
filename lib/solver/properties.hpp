#pragma once

// Released programs include `Properties` and `derive_properties` by this path.

#include <meniscus/model/properties.hpp>
