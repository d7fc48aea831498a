#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <meniscus/domain/detail/block.hpp>
#include <meniscus/engine/detail/engine.hpp>
#include <optional>
#include <string>
#include <vector>

// This header wraps the few HDF5 calls that the file formats need, so that the rest of the library
// does not include HDF5's headers.

namespace meniscus::detail {

/// Extents are in HDF5's order, with the slowest-varying axis first.
using Extents = std::vector<Index>;

/// A rectangular part of a dataset, which HDF5 calls a hyperslab.
struct Slab {
  Extents start, count;
};

/// The axes of the grid that a dataset has, with the slowest-varying one first. Axis 0 is x.
using Axes = std::vector<int>;
/// Returns the grid's first `count` axes, slowest first: {x}, {y, x} or {z, y, x}.
Axes first_axes(int count);

/// Returns the shape of a dataset with `components` values at every node. The component index
/// varies fastest.
Extents node_extents(const Coordinates& size, const Axes& axes, int components);
/// Returns the part of such a dataset that `nodes` fill. They must be whole rows in one plane of
/// the block.
Slab slab_of(const Block& block, NodeRange nodes, const Axes& axes, int components);

enum class Stored { float64, float32, uint8, int64 };

inline Stored stored_type(Precision precision) {
  return precision == Precision::float32 ? Stored::float32 : Stored::float64;
}

inline Index bytes_of(Stored type) {
  if (type == Stored::uint8) return 1;
  return type == Stored::float32 ? 4 : 8;
}

/// The files behind a virtual dataset, which must be in its folder. Each of `files` gives one step,
/// and `last_file` gives `last_steps` more, along a first axis of its own.
struct VirtualSources {
  std::vector<std::string> files;
  std::string last_file;
  Index last_steps;
};

/// An open HDF5 file. A failure throws a RunError when writing, and an InputError when reading.
class Hdf5File {
 public:
  using Writer = std::function<void(Hdf5File&)>;

  /// The first rank makes the file, and `describe` adds its groups, datasets and attributes. Then
  /// `fill` writes the datasets on all ranks, each its own part. Last, the first rank calls
  /// `complete`, if it is given, to add the attributes that depend on the data. Room for `bytes` is
  /// checked for first, because HDF5 does not recover from a full disk.
  static void create(const Ranks& ranks, const std::filesystem::path& path, double bytes,
                     const Writer& describe, const Writer& fill, const Writer& complete = {});
  /// Writes a small file, which may have virtual datasets, from this rank alone.
  static void create_index(const std::filesystem::path& path, double bytes, const Writer& describe);
  /// Changes a file in place, from this rank alone.
  static void change(const std::filesystem::path& path, const Writer& writer);
  /// Opens a file for reading, on this rank alone.
  static Hdf5File open(const std::filesystem::path& path);
  ~Hdf5File();
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;

  void add_group(const std::string& name);
  void add_dataset(const std::string& name, Stored type, const Extents& extents);
  /// Adds a dataset in chunks, which `compress` shuffles and deflates. If its first extent is 0,
  /// that can be changed by `resize`.
  void add_chunked_dataset(const std::string& name, Stored type, const Extents& extents,
                           const Extents& chunk, bool compress);
  void resize(const std::string& dataset, Index first_extent);
  /// Stores the chunk that begins at `start`, from bytes that have already passed both filters.
  void write_chunk(const std::string& dataset, const Extents& start, std::string_view bytes);
  /// Adds a virtual dataset, which stores no data but concatenates the datasets of the same name in
  /// other files along its first axis.
  void add_virtual_dataset(const std::string& name, Stored type, const Extents& extents,
                           const VirtualSources& sources);
  void write(const std::string& dataset, const Slab& slab, const std::vector<double>& values);
  /// Writes fixed-length ASCII without a trailing NUL, which is the only form that VTK reads.
  void set_text(const std::string& object, const std::string& attribute, const std::string& text);
  void set_numbers(const std::string& object, const std::string& attribute, Stored type,
                   const std::vector<double>& values);

  /// Returns HDF5's identifier of the file, for a reader that needs calls of its own.
  [[nodiscard]] std::int64_t handle() const { return file_; }
  [[nodiscard]] bool has(const std::string& object) const;
  [[nodiscard]] Extents extents(const std::string& dataset) const;
  [[nodiscard]] std::vector<double> read(const std::string& dataset, const Slab& slab) const;
  /// Whether `add_chunked_dataset` could have made a dataset from these arguments, with `compress`.
  [[nodiscard]] bool is_compressed_as(const std::string& dataset, Stored type,
                                      const Extents& chunk) const;
  /// Returns the bytes of such a dataset's chunk, as `write_chunk` takes them.
  [[nodiscard]] std::string read_chunk(const std::string& dataset, const Extents& start) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& object,
                                                const std::string& attribute) const;
  [[nodiscard]] std::optional<double> real(const std::string& object,
                                           const std::string& attribute) const;
  /// These two read integers.
  [[nodiscard]] std::optional<double> number(const std::string& object,
                                             const std::string& attribute) const;
  /// The result is empty unless the attribute holds this many whole numbers.
  [[nodiscard]] std::vector<double> numbers(const std::string& object, const std::string& attribute,
                                            Index count) const;

 private:
  class Call;
  enum class Mode { read, create, fill, index };
  Hdf5File(Ranks ranks, std::filesystem::path path, Mode mode);
  static void write_alone(const std::filesystem::path& path, Mode mode, const Writer& writer);
  void close();

  Ranks ranks_;
  std::filesystem::path path_;
  bool writing_;
  std::int64_t file_ = -1;
  /// The datasets that have been read stay open, or each read would decompress its chunks again.
  mutable std::map<std::string, std::int64_t> read_datasets_;
};

}  // namespace meniscus::detail
