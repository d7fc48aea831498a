#pragma once

#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/io/detail/field_series.hpp>

namespace meniscus::detail {

/// The arrays of one step of a time series.
struct SeriesForm {
  Coordinates size;
  Axes axes;
  std::vector<FieldArray> arrays;
  bool compress;
};

/// Makes `files.copies` hold just these field files, along a first axis of each array. It is
/// extended in place, and is made anew from the field files if a killed run left it unfinished.
void update_copies(const SeriesFiles& files, const FieldSeries& series, const SeriesForm& form);

}  // namespace meniscus::detail
