#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hdf5.h>

#include <algorithm>
#include <memory>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/io/detail/images/image.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

constexpr double largest_chunk_bytes = 1 << 30;

/// Owns one of HDF5's identifiers, which is negative if the call that made it has failed.
struct Hdf5Id {
  explicit Hdf5Id(hid_t made) : id(made) {}
  ~Hdf5Id() {
    if (id >= 0) H5Idec_ref(id);
  }
  Hdf5Id(const Hdf5Id&) = delete;
  Hdf5Id& operator=(const Hdf5Id&) = delete;

  hid_t id;
};

class Hdf5Volume {
 public:
  Hdf5Volume(const std::filesystem::path& path, const std::string& dataset)
      : path_(path), file_(Hdf5File::open(path)), dataset_(dataset) {
    if (dataset.empty() || !is_dataset(dataset)) choose_dataset();
    shape_ = file_.extents(dataset_);
    const std::optional<Coordinates> size = size_of_array(shape_);
    if (!size) {
      fail(fmt::format("has the shape ({}): give one of the shape (ny, nx) or (nz, ny, nx)",
                       fmt::join(shape_, ", ")));
    }
    size_ = *size;
    std::string fault;
    H5E_BEGIN_TRY { fault = inspect_storage(); }
    H5E_END_TRY;
    if (!fault.empty()) fail(fault);
  }

  [[nodiscard]] const Coordinates& size() const { return size_; }
  [[nodiscard]] bool is_boolean() const { return is_boolean_; }

  Image read(Index z) {
    const Index pixels = size_[0] * size_[1];
    if (z >= end_) {
      // A chunk is unpacked anew for every call, so its planes are read together, up to 32 MiB.
      first_ = z;
      end_ = std::min({size_[2], (z / chunk_planes_ + 1) * chunk_planes_,
                       z + std::max<Index>(1, (Index{4} << 20) / pixels)});
      Slab slab{Extents(shape_.size()), shape_};
      if (size_[2] > 1) {
        slab.start[z_axis()] = first_;
        slab.count[z_axis()] = end_ - first_;
      }
      loaded_ = {};
      loaded_ = file_.read(dataset_, slab);
      if (!std::all_of(loaded_.begin(), loaded_.end(), [](double x) { return std::isfinite(x); }))
        fail("holds a value that is not a finite number: replace it");
    }
    const auto first = loaded_.begin() + (z - first_) * pixels;
    return {{first, first + pixels}};
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(fmt::format("the dataset {} of {} {}", dataset_, path_.string(), message));
  }

  /// Only axes of length 1 can come before that of several planes.
  [[nodiscard]] std::size_t z_axis() const {
    return std::find(shape_.begin(), shape_.end(), size_[2]) - shape_.begin();
  }

  [[nodiscard]] bool is_dataset(const std::string& name) const {
    bool opens = false;
    H5E_BEGIN_TRY { opens = Hdf5Id(H5Dopen2(file_.handle(), name.c_str(), H5P_DEFAULT)).id >= 0; }
    H5E_END_TRY;
    return opens;
  }

  void choose_dataset() {
    std::vector<std::string> names;
    const auto add = [](hid_t, const char* name, const H5L_info_t* link, void* list) -> herr_t {
      auto& found = *static_cast<std::vector<std::string>*>(list);
      if (link->type == H5L_TYPE_HARD) found.emplace_back(name);
      return found.size() > 10000 ? 1 : 0;
    };
    herr_t status = 0;
    H5E_BEGIN_TRY { status = H5Lvisit(file_.handle(), H5_INDEX_NAME, H5_ITER_INC, add, &names); }
    H5E_END_TRY;
    if (status < 0) throw_unreadable_image(path_, "its list of datasets is damaged");
    const auto is_no_image = [&](const std::string& name) {
      return !is_dataset(name) || !size_of_array(file_.extents(name));
    };
    names.erase(std::remove_if(names.begin(), names.end(), is_no_image), names.end());
    if (names.size() == 1 && dataset_.empty() && status == 0) {
      dataset_ = names[0];
      return;
    }
    if (names.empty()) {
      throw InputError(
          fmt::format("{} has no dataset of the shape (ny, nx) or (nz, ny, nx): give another file",
                      path_.string()));
    }
    throw InputError(fmt::format("{} has {}: give one of {:.300} as the dataset", path_.string(),
                                 dataset_.empty() ? "several datasets" : "no dataset " + dataset_,
                                 fmt::format("{}", fmt::join(names, ", "))));
  }

  /// Notes the type and the planes of a chunk, and returns what keeps the dataset from being read.
  std::string inspect_storage() {
    const Hdf5Id dataset(H5Dopen2(file_.handle(), dataset_.c_str(), H5P_DEFAULT));
    const Hdf5Id type(H5Dget_type(dataset.id));
    const Hdf5Id layout(H5Dget_create_plist(dataset.id));
    const H5T_class_t kind = H5Tget_class(type.id);
    // h5py stores Booleans as an enumeration.
    is_boolean_ = kind == H5T_ENUM && H5Tget_nmembers(type.id) == 2 &&
                  H5Tget_member_index(type.id, "TRUE") >= 0;
    if ((kind != H5T_INTEGER && kind != H5T_FLOAT && kind != H5T_ENUM) || H5Tget_size(type.id) > 8)
      return "does not hold plain numbers: give one of integers";
    // HDF5 would overrun a buffer in converting such a type.
    if (H5Tget_precision(type.id) > 8 * H5Tget_size(type.id))
      return "has a damaged type: use another copy";
    // HDF5 would make up the values of a virtual dataset whose source is missing.
    if (H5Pget_layout(layout.id) == H5D_VIRTUAL || H5Pget_external_count(layout.id) != 0)
      return "keeps its values in other files: name one of those, or copy it with h5repack";
    if (H5Dget_storage_size(dataset.id) == 0) return "was never written: use another copy";
    for (int i = 0; i < H5Pget_nfilters(layout.id); ++i) {
      const H5Z_filter_t filter =
          H5Pget_filter2(layout.id, i, nullptr, nullptr, nullptr, 0, nullptr, nullptr);
      if (H5Zfilter_avail(filter) > 0) continue;
      return fmt::format("is compressed by filter {}, which HDF5 lacks here: save it with gzip",
                         filter);
    }
    if (H5Pget_layout(layout.id) != H5D_CHUNKED) return "";
    std::vector<hsize_t> chunk(shape_.size(), 1);
    H5Pget_chunk(layout.id, static_cast<int>(chunk.size()), chunk.data());
    auto bytes = static_cast<double>(H5Tget_size(type.id));
    for (const hsize_t side : chunk) bytes *= static_cast<double>(side);
    if (bytes > largest_chunk_bytes) return "has chunks above 1 GiB: save it with smaller ones";
    if (size_[2] > 1) chunk_planes_ = std::max<Index>(1, static_cast<Index>(chunk[z_axis()]));
    return "";
  }

  std::filesystem::path path_;
  Hdf5File file_;
  std::string dataset_;
  Extents shape_;
  Coordinates size_{};
  bool is_boolean_ = false;
  Index chunk_planes_ = 1;
  std::vector<double> loaded_;  // the planes from first_ to just before end_
  Index first_ = 0, end_ = 0;
};

}  // namespace

ImageFile open_hdf5_image(const std::filesystem::path& path, const ImageStorage& storage) {
  const auto volume = std::make_shared<Hdf5Volume>(path, storage.dataset);
  ImageFile file{volume->size(), [volume](Index z) { return volume->read(z); }};
  return volume->is_boolean() ? as_boolean_array(file) : file;
}

}  // namespace meniscus::detail
