#pragma once

#include <memory>
#include <stdexcept>
#include <vector>

namespace meniscus::detail {

/// Returns the first of some objects that has a given type. There must be one.
template <class Derived, class Base>
Derived& one_of_type(const std::vector<std::unique_ptr<Base>>& objects) {
  for (const std::unique_ptr<Base>& object : objects) {
    if (auto* const found = dynamic_cast<Derived*>(object.get())) return *found;
  }
  throw std::logic_error("a model's part is missing");
}

}  // namespace meniscus::detail
