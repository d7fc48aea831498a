#include <fmt/format.h>
#include <hdf5.h>

#include <cmath>
#include <cstdlib>
#include <functional>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/support/errors.hpp>
#include <mutex>
#include <numeric>
#include <utility>

namespace meniscus::detail {
namespace {

/// This many bytes are allowed for a file's HDF5 metadata.
constexpr double bookkeeping = 65536;

hid_t type_of(Stored type) {
  if (type == Stored::float64) return H5T_IEEE_F64LE;
  if (type == Stored::float32) return H5T_IEEE_F32LE;
  return type == Stored::uint8 ? H5T_STD_U8LE : H5T_STD_I64LE;
}

// A build with MPI always has a parallel HDF5, so one is available whenever there are several
// ranks.
#ifdef MENISCUS_HAS_MPI
herr_t share_file(hid_t access, const Ranks& ranks) {
  // ROMIO, an implementation of MPI-IO, locks the file when it merges small writes (data sieving),
  // and aborts if the file system has no locks. Data sieving is therefore turned off.
  MPI_Info hints = MPI_INFO_NULL;
  MPI_Info_create(&hints);
  MPI_Info_set(hints, "romio_ds_write", "disable");
  const herr_t status = H5Pset_fapl_mpio(access, ranks.communicator().as<MPI_Comm>(), hints);
  MPI_Info_free(&hints);
  return status;
}
#else
herr_t share_file(hid_t /*access*/, const Ranks& /*ranks*/) { return -1; }
#endif

/// Turns off file locking, which cluster file systems often refuse. No lock is needed, because a
/// file has only one writer.
herr_t forgo_locks([[maybe_unused]] hid_t access) {
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  return H5Pset_file_locking(access, false, true);
#else
  return setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
#endif
}

bool is_hdf5(const std::filesystem::path& path, [[maybe_unused]] hid_t access) {
#if H5_VERSION_GE(1, 12, 0)
  return H5Fis_accessible(path.c_str(), access) > 0;
#else
  return H5Fis_hdf5(path.c_str()) > 0;
#endif
}

std::vector<hsize_t> sizes(const Extents& extents) { return {extents.begin(), extents.end()}; }

}  // namespace

/// The scope of one operation on a file. It turns HDF5's failures into exceptions, closes the
/// handles that it opened, and suppresses HDF5's own error messages while it exists.
class Hdf5File::Call {
 public:
  explicit Call(const Hdf5File& file) : file_(file) {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    errno = 0;
  }
  ~Call() {
    for (auto id = opened_.rbegin(); id != opened_.rend(); ++id) H5Idec_ref(*id);
    H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_);
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  template <class Status>
  Status check(Status status) const {
    if (status >= 0) return status;
    if (file_.writing_) throw_write_error(file_.path_);
    throw InputError(
        fmt::format("{} is damaged or cut short: use another copy", file_.path_.string()));
  }

  hid_t own(hid_t id) { return opened_.emplace_back(check(id)); }

  hid_t space(const Extents& extents) {
    return own(H5Screate_simple(static_cast<int>(extents.size()), sizes(extents).data(), nullptr));
  }
  hid_t dataset(const std::string& name) {
    return own(H5Dopen2(file_.file_, name.c_str(), H5P_DEFAULT));
  }
  hid_t selection(hid_t dataset, const Slab& slab) {
    const hid_t whole = own(H5Dget_space(dataset));
    check(H5Sget_simple_extent_ndims(whole) == static_cast<int>(slab.start.size()) ? 0 : -1);
    return select(whole, slab);
  }
  hid_t select(hid_t space, const Slab& slab) const {
    check(H5Sselect_hyperslab(space, H5S_SELECT_SET, sizes(slab.start).data(), nullptr,
                              sizes(slab.count).data(), nullptr));
    return space;
  }
  /// Sets what a reader sees in place of data that are missing, which no field can hold.
  void mark_missing_values(hid_t layout, Stored type) const {
    const double missing = type == Stored::float64 || type == Stored::float32 ? NAN : 255;
    check(H5Pset_fill_value(layout, H5T_NATIVE_DOUBLE, &missing));
  }
  hid_t new_attribute(const std::string& object, const std::string& name, hid_t type, hid_t shape) {
    return own(H5Acreate_by_name(file_.file_, object.c_str(), name.c_str(), type, shape,
                                 H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  }
  /// Opens an attribute. The result is empty unless the attribute exists and holds `count` values
  /// of the class `kind`.
  std::optional<hid_t> attribute(const std::string& object, const std::string& name,
                                 H5T_class_t kind, Index count = 1) {
    if (check(H5Aexists_by_name(file_.file_, object.c_str(), name.c_str(), H5P_DEFAULT)) == 0) {
      return std::nullopt;
    }
    const hid_t found =
        own(H5Aopen_by_name(file_.file_, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
    const hid_t type = own(H5Aget_type(found));
    const bool suits = H5Tget_class(type) == kind && H5Tis_variable_str(type) <= 0 &&
                       H5Sget_simple_extent_npoints(own(H5Aget_space(found))) == count;
    return suits ? std::optional(found) : std::nullopt;
  }
  /// Reads such an attribute of numbers.
  std::vector<double> values(const std::string& object, const std::string& name, H5T_class_t kind,
                             Index count) {
    const auto found = attribute(object, name, kind, count);
    std::vector<double> numbers(found ? count : 0);
    if (found) check(H5Aread(*found, H5T_NATIVE_DOUBLE, numbers.data()));
    return numbers;
  }

 private:
  /// HDF5 may not be thread safe, and any thread may drop a problem that holds an initial file.
  static std::recursive_mutex& library_mutex() {
    static auto* const mutex = new std::recursive_mutex;  // which outlives every file
    return *mutex;
  }

  std::lock_guard<std::recursive_mutex> lock_{library_mutex()};
  const Hdf5File& file_;
  std::vector<hid_t> opened_;
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

Axes first_axes(int count) {
  Axes axes(count);
  std::iota(axes.rbegin(), axes.rend(), 0);
  return axes;
}

Extents node_extents(const Coordinates& size, const Axes& axes, int components) {
  Extents extents;
  for (const int axis : axes) extents.push_back(size[axis]);
  if (components > 1) extents.push_back(components);
  return extents;
}

Slab slab_of(const Block& block, NodeRange nodes, const Axes& axes, int components) {
  const Index row = block.size()[0];
  Slab slab{node_extents(block.node_numbered(nodes.first), axes, 1),
            node_extents({row, nodes.count / row, 1}, axes, components)};
  slab.start.resize(slab.count.size());
  return slab;
}

Hdf5File::Hdf5File(Ranks ranks, std::filesystem::path path, Mode mode)
    : ranks_(std::move(ranks)), path_(std::move(path)), writing_(mode != Mode::read) {
  Call call(*this);
  const hid_t access = call.own(H5Pcreate(H5P_FILE_ACCESS));
  call.check(forgo_locks(access));
  if (writing_) {
    // The format of HDF5 1.8 is the oldest whose metadata has checksums. Virtual datasets need the
    // format of 1.10.
    call.check(H5Pset_libver_bounds(access, H5F_LIBVER_V18,
                                    mode == Mode::index ? H5F_LIBVER_V110 : H5F_LIBVER_V18));
    // Without a buffer, a write fails in the call that makes it. With one, it could fail unnoticed
    // when the dataset is closed.
    call.check(H5Pset_sieve_buf_size(access, 0));
    call.check(H5Pset_cache(access, 0, 0, 0, 0));
    // No rank may enter a collective call after another has failed.
    ranks_.check_errors();
    if (!ranks_.alone()) call.check(share_file(access, ranks_));
    file_ = call.check(mode == Mode::fill
                           ? H5Fopen(path_.c_str(), H5F_ACC_RDWR, access)
                           : H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
    return;
  }
  require_readable(path_);
  if (!is_hdf5(path_, access)) {
    throw InputError(fmt::format("{} is not an HDF5 file: give another file", path_.string()));
  }
  file_ = call.check(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, access));
}

void Hdf5File::create(const Ranks& ranks, const std::filesystem::path& path, double bytes,
                      const Writer& describe, const Writer& fill, const Writer& complete) {
  require_room(ranks, path, bytes + bookkeeping);
  // Parallel HDF5 hangs if one rank fails to write metadata. The first rank therefore writes the
  // metadata alone, before the file is opened in parallel.
  if (ranks.is_first()) write_alone(path, Mode::create, describe);
  Hdf5File file(ranks, path, Mode::fill);
  // Closing the file is a collective operation, so an error must reach every rank before any of
  // them closes it.
  ranks.together([&] { fill(file); });
  file.close();
  if (!complete) return;
  // After this collective check, every rank has closed the file.
  ranks.check_errors();
  if (ranks.is_first()) change(path, complete);
}

void Hdf5File::create_index(const std::filesystem::path& path, double bytes,
                            const Writer& describe) {
  require_room({}, path, bytes + bookkeeping);
  write_alone(path, Mode::index, describe);
}

void Hdf5File::change(const std::filesystem::path& path, const Writer& writer) {
  write_alone(path, Mode::fill, writer);
}

void Hdf5File::write_alone(const std::filesystem::path& path, Mode mode, const Writer& writer) {
  Hdf5File file({}, path, mode);
  writer(file);
  file.close();
}

Hdf5File Hdf5File::open(const std::filesystem::path& path) { return {{}, path, Mode::read}; }

Hdf5File::~Hdf5File() {
  const Call silence(*this);
  for (const auto& [name, dataset] : read_datasets_) H5Dclose(dataset);
  if (file_ >= 0) H5Fclose(file_);
}

void Hdf5File::close() {
  const Call call(*this);
  call.check(H5Fclose(std::exchange(file_, -1)));
}

void Hdf5File::add_group(const std::string& name) {
  Call call(*this);
  call.own(H5Gcreate2(file_, name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
}

void Hdf5File::add_dataset(const std::string& name, Stored type, const Extents& extents) {
  Call call(*this);
  const hid_t layout = call.own(H5Pcreate(H5P_DATASET_CREATE));
  call.check(H5Pset_alloc_time(layout, H5D_ALLOC_TIME_EARLY));
  call.check(H5Pset_fill_time(layout, H5D_FILL_TIME_NEVER));
  call.own(H5Dcreate2(file_, name.c_str(), type_of(type), call.space(extents), H5P_DEFAULT, layout,
                      H5P_DEFAULT));
}

void Hdf5File::add_chunked_dataset(const std::string& name, Stored type, const Extents& extents,
                                   const Extents& chunk, bool compress) {
  Call call(*this);
  const hid_t layout = call.own(H5Pcreate(H5P_DATASET_CREATE));
  const auto rank = static_cast<int>(chunk.size());
  call.check(H5Pset_chunk(layout, rank, sizes(chunk).data()));
  if (compress) {
    call.check(H5Pset_shuffle(layout));
    call.check(H5Pset_deflate(layout, 1));
  }
  std::vector<hsize_t> largest = sizes(extents);
  if (extents[0] == 0) {
    largest[0] = H5S_UNLIMITED;
    call.mark_missing_values(layout, type);
  }
  const hid_t space = call.own(H5Screate_simple(rank, sizes(extents).data(), largest.data()));
  call.own(H5Dcreate2(file_, name.c_str(), type_of(type), space, H5P_DEFAULT, layout, H5P_DEFAULT));
}

void Hdf5File::resize(const std::string& dataset, Index first_extent) {
  Call call(*this);
  Extents wanted = extents(dataset);
  wanted[0] = first_extent;
  call.check(H5Dset_extent(call.dataset(dataset), sizes(wanted).data()));
}

void Hdf5File::write_chunk(const std::string& dataset, const Extents& start,
                           std::string_view bytes) {
  Call call(*this);
  call.check(H5Dwrite_chunk(call.dataset(dataset), H5P_DEFAULT, 0, sizes(start).data(),
                            bytes.size(), bytes.data()));
}

void Hdf5File::add_virtual_dataset(const std::string& name, Stored type, const Extents& extents,
                                   const VirtualSources& sources) {
  Call call(*this);
  const hid_t layout = call.own(H5Pcreate(H5P_DATASET_CREATE));
  call.mark_missing_values(layout, type);
  const Index step_extent =
      extents[0] / (static_cast<Index>(sources.files.size()) + sources.last_steps);
  Slab part{Extents(extents.size()), extents};
  const hid_t whole = call.space(extents);
  const auto link = [&](const std::string& file, hid_t source) {
    call.check(
        H5Pset_virtual(layout, call.select(whole, part), file.c_str(), name.c_str(), source));
    part.start[0] += part.count[0];
  };
  part.count[0] = step_extent;
  const hid_t one_step = call.space(part.count);
  for (const std::string& file : sources.files) link(file, one_step);
  if (sources.last_steps > 0) {
    part.count[0] = sources.last_steps;
    // The steps are selected explicitly, since that file may have grown when it is read.
    link(sources.last_file,
         call.select(call.space(part.count), {Extents(extents.size()), part.count}));
  }
  call.own(H5Dcreate2(file_, name.c_str(), type_of(type), call.space(extents), H5P_DEFAULT, layout,
                      H5P_DEFAULT));
}

void Hdf5File::write(const std::string& dataset, const Slab& slab,
                     const std::vector<double>& values) {
  Call call(*this);
  const hid_t target = call.dataset(dataset);
  // The ranks write independently, because a rank that failed in a collective write would leave the
  // others waiting.
  call.check(H5Dwrite(target, H5T_NATIVE_DOUBLE, call.space(slab.count),
                      call.selection(target, slab), H5P_DEFAULT, values.data()));
}

void Hdf5File::set_text(const std::string& object, const std::string& attribute,
                        const std::string& text) {
  Call call(*this);
  const hid_t type = call.own(H5Tcopy(H5T_C_S1));
  call.check(H5Tset_size(type, text.size()));
  call.check(H5Tset_strpad(type, H5T_STR_NULLPAD));
  const hid_t scalar = call.own(H5Screate(H5S_SCALAR));
  call.check(H5Awrite(call.new_attribute(object, attribute, type, scalar), type, text.data()));
}

void Hdf5File::set_numbers(const std::string& object, const std::string& attribute, Stored type,
                           const std::vector<double>& values) {
  Call call(*this);
  const hid_t shape = values.size() == 1 ? call.own(H5Screate(H5S_SCALAR))
                                         : call.space({static_cast<Index>(values.size())});
  call.check(H5Awrite(call.new_attribute(object, attribute, type_of(type), shape),
                      H5T_NATIVE_DOUBLE, values.data()));
}

bool Hdf5File::has(const std::string& object) const {
  const Call silence(*this);
  H5L_info_t link{};
  return H5Lget_info(file_, object.c_str(), &link, H5P_DEFAULT) >= 0;
}

Extents Hdf5File::extents(const std::string& dataset) const {
  Call call(*this);
  const hid_t space = call.own(H5Dget_space(call.dataset(dataset)));
  std::vector<hsize_t> found(call.check(H5Sget_simple_extent_ndims(space)));
  call.check(H5Sget_simple_extent_dims(space, found.data(), nullptr));
  return {found.begin(), found.end()};
}

std::vector<double> Hdf5File::read(const std::string& dataset, const Slab& slab) const {
  Call call(*this);
  std::vector<double> values(
      std::accumulate(slab.count.begin(), slab.count.end(), Index{1}, std::multiplies<>()));
  if (read_datasets_.count(dataset) == 0) {
    const hid_t opened = call.check(H5Dopen2(file_, dataset.c_str(), H5P_DEFAULT));
    read_datasets_[dataset] = opened;
  }
  const hid_t source = read_datasets_[dataset];
  call.check(H5Dread(source, H5T_NATIVE_DOUBLE, call.space(slab.count),
                     call.selection(source, slab), H5P_DEFAULT, values.data()));
  return values;
}

bool Hdf5File::is_compressed_as(const std::string& dataset, Stored type,
                                const Extents& chunk) const {
  Call call(*this);
  const hid_t source = call.dataset(dataset);
  const hid_t layout = call.own(H5Dget_create_plist(source));
  const auto filter = [&](unsigned place) {
    return H5Pget_filter2(layout, place, nullptr, nullptr, nullptr, 0, nullptr, nullptr);
  };
  const auto rank = static_cast<int>(chunk.size());
  std::vector<hsize_t> found(rank);
  return H5Pget_nfilters(layout) == 2 && filter(0) == H5Z_FILTER_SHUFFLE &&
         filter(1) == H5Z_FILTER_DEFLATE && H5Pget_chunk(layout, rank, found.data()) == rank &&
         found == sizes(chunk) && H5Tequal(call.own(H5Dget_type(source)), type_of(type)) > 0;
}

std::string Hdf5File::read_chunk(const std::string& dataset, const Extents& start) const {
  Call call(*this);
  const hid_t source = call.dataset(dataset);
  hsize_t size = 0;
  call.check(H5Dget_chunk_storage_size(source, sizes(start).data(), &size));
  std::string bytes(size, '\0');
  std::uint32_t skipped_filters = 0;
#if H5_VERSION_GE(2, 0, 0)
  std::size_t room = bytes.size();
  call.check(H5Dread_chunk2(source, H5P_DEFAULT, sizes(start).data(), &skipped_filters,
                            bytes.data(), &room));
#else
  call.check(
      H5Dread_chunk(source, H5P_DEFAULT, sizes(start).data(), &skipped_filters, bytes.data()));
#endif
  call.check(skipped_filters == 0 ? 0 : -1);
  return bytes;
}

std::optional<std::string> Hdf5File::text(const std::string& object,
                                          const std::string& attribute) const {
  Call call(*this);
  const auto found = call.attribute(object, attribute, H5T_STRING);
  if (!found) return std::nullopt;
  const hid_t type = call.own(H5Aget_type(*found));
  std::string text(H5Tget_size(type), '\0');
  call.check(H5Aread(*found, type, text.data()));
  return text.substr(0, text.find('\0'));
}

std::optional<double> Hdf5File::number(const std::string& object,
                                       const std::string& attribute) const {
  const std::vector<double> found = numbers(object, attribute, 1);
  return found.empty() ? std::nullopt : std::optional(found[0]);
}

std::optional<double> Hdf5File::real(const std::string& object,
                                     const std::string& attribute) const {
  const std::vector<double> found = Call(*this).values(object, attribute, H5T_FLOAT, 1);
  return found.empty() ? std::nullopt : std::optional(found[0]);
}

std::vector<double> Hdf5File::numbers(const std::string& object, const std::string& attribute,
                                      Index count) const {
  return Call(*this).values(object, attribute, H5T_INTEGER, count);
}

}  // namespace meniscus::detail
