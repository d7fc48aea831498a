#pragma once

#include <functional>
#include <meniscus/case/case.hpp>
#include <meniscus/case/detail/text/document.hpp>

namespace meniscus::detail {

/// Does what `read_case` does, for a case that is in no file. Its file names are relative to the
/// working folder. An error of `document` reaches all ranks.
Case read_given_case(const std::function<Entry()>& document, const ReadOptions& options);

}  // namespace meniscus::detail
