#include <zlib.h>

#include <algorithm>
#include <meniscus/io/detail/fields/compressed_fields.hpp>
#include <meniscus/support/detail/host_threads.hpp>

namespace meniscus::detail {
namespace {

/// Each rank compresses this many chunks at once, which is work for several threads.
constexpr std::size_t chunks_in_a_round = 4;

/// A box of nodes in one plane.
struct Patch {
  [[nodiscard]] Index nodes() const { return width * rows; }

  Coordinates origin;
  Index width, rows;
};

/// Appends values as HDF5's shuffle filter orders them: first the lowest byte of each, and so on.
/// The high bytes of neighbouring values are alike, and then compress well.
template <class Value, class Bits>
void append_shuffled(const std::vector<double>& values, Bytes& bytes) {
  const std::size_t count = values.size();
  bytes.resize(bytes.size() + count * sizeof(Value));
  char* planes = bytes.data() + bytes.size() - count * sizeof(Value);
  for (std::size_t i = 0; i < count; ++i) {
    const auto value = static_cast<Value>(values[i]);
    Bits bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    for (std::size_t b = 0; b < sizeof bits; ++b)
      planes[b * count + i] = static_cast<char>(bits >> 8 * b);
  }
}

Bytes deflated(const Bytes& bytes) {
  uLongf size = compressBound(bytes.size());
  Bytes packed(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
                reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), Z_BEST_SPEED) != Z_OK)
    throw std::bad_alloc();  // the only fault that is possible here
  return packed.substr(0, size);
}

class ChunkWriter {
 public:
  ChunkWriter(const Solver& solver, const std::vector<FieldArray>& arrays)
      : solver_(solver),
        ranks_(solver.ranks()),
        arrays_(arrays),
        size_(solver.checked().grid().size()),
        chunk_(chunk_size(size_)),
        chunks_of_(ranks_.count()) {
    // A chunk goes to a rank that has part of it. The ranks along a row take turns.
    Index x = 0;
    for (Index z = 0; z < size_[2]; ++z) {
      for (Index y = 0; y < size_[1]; y += chunk_[1]) {
        const int rank = solver.decomposition().owner({x, y, z});
        chunks_of_[rank].push_back({0, y, z});
        x = (solver.decomposition().origin(rank)[0] + solver.decomposition().size(rank)[0]) %
            size_[0];
      }
    }
  }

  void write(Hdf5File* file) {
    std::size_t most = 0;
    for (const auto& chunks : chunks_of_) most = std::max(most, chunks.size());
    for (round_start_ = 0; round_start_ < most; round_start_ += chunks_in_a_round) {
      std::vector<Bytes> outgoing(ranks_.count());
      outgoing[0] = compressed(assembled(ranks_.all_to_all(own_parts())));
      const std::vector<Bytes> finished = ranks_.all_to_all(outgoing);
      for (int rank = 0; file != nullptr && rank < ranks_.count(); ++rank)
        store(*file, rank, finished[rank]);
    }
  }

 private:
  /// Returns the first nodes of the chunks that a rank compresses in this round.
  [[nodiscard]] std::vector<Coordinates> due_chunks(int rank) const {
    const std::vector<Coordinates>& all = chunks_of_[rank];
    const auto at = [&](std::size_t i) {
      return all.begin() + static_cast<Index>(std::min(i, all.size()));
    };
    return {at(round_start_), at(round_start_ + chunks_in_a_round)};
  }

  /// Returns the part of a chunk that lies in a rank's block, which may have no nodes.
  [[nodiscard]] Patch part_of(const Coordinates& chunk, int rank) const {
    const Coordinates& origin = solver_.decomposition().origin(rank);
    const Coordinates& size = solver_.decomposition().size(rank);
    const Index first = std::max(chunk[1], origin[1]);
    const Index end = std::min(chunk[1] + chunk_[1], origin[1] + size[1]);
    const bool meets = end > first && chunk[2] >= origin[2] && chunk[2] < origin[2] + size[2];
    return {{origin[0], first, chunk[2]}, size[0], meets ? end - first : 0};
  }

  /// Returns for each rank what this one has of its chunks, array by array.
  [[nodiscard]] std::vector<Bytes> own_parts() const {
    std::vector<Bytes> parts(ranks_.count());
    for (int rank = 0; rank < ranks_.count(); ++rank) {
      const auto append = [&](const FieldArray& array, const std::vector<double>& values) {
        if (array.type == Stored::float64) {
          append_shuffled<double, std::uint64_t>(values, parts[rank]);
        } else if (array.type == Stored::float32) {
          append_shuffled<float, std::uint32_t>(values, parts[rank]);
        } else {
          append_shuffled<std::uint8_t, std::uint8_t>(values, parts[rank]);
        }
      };
      for (const Coordinates& chunk : due_chunks(rank)) {
        const Patch part = part_of(chunk, ranks_.own());
        if (part.nodes() == 0) continue;
        const NodeRange nodes{solver_.block().row_of(part.origin) * part.width, part.nodes()};
        for_each_array(solver_, arrays_, nodes, append);
      }
    }
    return parts;
  }

  /// Returns each array of each of this rank's chunks. Rows beyond the grid hold zeros.
  [[nodiscard]] std::vector<Bytes> assembled(const std::vector<Bytes>& parts) const {
    const Index nodes = chunk_[0] * chunk_[1];
    std::vector<Bytes> pieces;
    std::vector<Index> taken(parts.size());
    for (const Coordinates& chunk : due_chunks(ranks_.own())) {
      for (const FieldArray& array : arrays_) {
        const Index planes = bytes_of(array.type);
        Bytes& piece = pieces.emplace_back(nodes * array.components * planes, '\0');
        for (int rank = 0; rank < ranks_.count(); ++rank) {
          const Patch part = part_of(chunk, rank);
          const Index length = part.width * array.components;
          for (Index i = 0; i < planes * part.rows; ++i, taken[rank] += length) {
            const Index row = part.origin[1] - chunk[1] + i % part.rows;
            const Index node = i / part.rows * nodes + row * chunk_[0] + part.origin[0];
            std::copy_n(&parts[rank][taken[rank]], length, &piece[node * array.components]);
          }
        }
      }
    }
    return pieces;
  }

  /// Returns the lengths of the compressed pieces, followed by the pieces.
  static Bytes compressed(std::vector<Bytes> pieces) {
    std::vector<std::size_t> lengths(pieces.size());
    for_each_range(static_cast<Index>(pieces.size()), true, [&](Index first, Index end) {
      for (Index i = first; i < end; ++i) lengths[i] = (pieces[i] = deflated(pieces[i])).size();
    });
    Bytes message = to_bytes(lengths);
    for (const Bytes& piece : pieces) message += piece;
    return message;
  }

  void store(Hdf5File& file, int rank, std::string_view message) const {
    const std::vector<Coordinates> chunks = due_chunks(rank);
    std::size_t place = chunks.size() * arrays_.size() * sizeof(std::size_t);
    const auto lengths = from_bytes<std::size_t>(Bytes(message.substr(0, place)));
    for (std::size_t i = 0; i < lengths.size(); place += lengths[i++]) {
      const FieldArray& array = arrays_[i % arrays_.size()];
      Extents start = node_extents(chunks[i / arrays_.size()], field_axes(size_), 1);
      if (array.components > 1) start.push_back(0);
      file.write_chunk(array.dataset, start, message.substr(place, lengths[i]));
    }
  }

  const Solver& solver_;
  const Ranks& ranks_;
  const std::vector<FieldArray>& arrays_;
  Coordinates size_, chunk_;
  std::vector<std::vector<Coordinates>> chunks_of_;
  std::size_t round_start_ = 0;
};

}  // namespace

Coordinates chunk_size(const Coordinates& grid_size) {
  // The velocities of so many nodes fit twice into the cache that HDF5 gives a reader.
  constexpr Index most_chunk_nodes = 1 << 14;
  const Index most_rows = std::max<Index>(most_chunk_nodes / grid_size[0], 1);
  const Index chunks = (grid_size[1] + most_rows - 1) / most_rows;
  return {grid_size[0], (grid_size[1] + chunks - 1) / chunks, 1};
}

void write_compressed(const Solver& solver, const std::vector<FieldArray>& arrays, Hdf5File* file) {
  ChunkWriter(solver, arrays).write(file);
}

}  // namespace meniscus::detail
