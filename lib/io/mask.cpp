#include <meniscus/io/detail/images/mask_reading.hpp>
#include <meniscus/io/mask.hpp>

namespace meniscus {

Mask read_mask_as(const std::filesystem::path& path, const std::vector<Index>& size,
                  const MaskOptions& options) {
  return detail::MaskReader({{path, options}}, size).take(0);
}

std::vector<Index> mask_size(const std::filesystem::path& path, const MaskOptions& options) {
  return detail::size_of_mask({path, options});
}

Shape read_mask(const std::filesystem::path& path, const std::vector<Index>& size) {
  return read_mask_as(path, size, {}).shape;
}

}  // namespace meniscus
