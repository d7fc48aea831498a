#include <mpi.h>

#include <array>
#include <climits>
#include <meniscus/parallel/detail/network.hpp>
#include <meniscus/support/errors.hpp>

// MPI's own error handler ends the job, so no status is checked here.

namespace meniscus::detail {
namespace {

bool mpi_is_running() {
  int started = 0;
  int stopped = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&stopped);
  return started != 0 && stopped == 0;
}

int length_of(std::size_t bytes) {
  if (bytes > INT_MAX) throw UnsharedError("a message between ranks passes 2 GB: use more ranks");
  return static_cast<int>(bytes);
}

/// Several strings that are stored consecutively in one buffer.
struct Packed {
  explicit Packed(const std::vector<int>& of_each) : lengths(of_each) {
    std::size_t total = 0;
    for (const int length : of_each) {
      starts.push_back(length_of(total));
      total += length;
    }
    bytes.resize(total);
  }

  [[nodiscard]] std::vector<Bytes> parts() const {
    std::vector<Bytes> all(lengths.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = bytes.substr(starts[i], lengths[i]);
    return all;
  }

  std::vector<int> lengths, starts;
  Bytes bytes;
};

class MpiNetwork final : public Network {
 public:
  MpiNetwork(MPI_Comm communicator, bool owned) : communicator_(communicator), owned_(owned) {
    MPI_Comm_rank(communicator_, &rank_);
    MPI_Comm_size(communicator_, &count_);
  }
  ~MpiNetwork() override {
    if (owned_ && mpi_is_running()) MPI_Comm_free(&communicator_);
  }
  MpiNetwork(const MpiNetwork&) = delete;
  MpiNetwork& operator=(const MpiNetwork&) = delete;

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int count() const override { return count_; }

  void add_up(unsigned long long* values, int count) override {
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_UNSIGNED_LONG_LONG, MPI_SUM, communicator_);
  }

  /// Sums on one rank and broadcasts the result. MPI_Allreduce may round differently on each rank,
  /// and the ranks could then take different decisions.
  void add_up(double* values, int count) override {
    const std::vector<double> own(values, values + count);
    MPI_Reduce(own.data(), values, count, MPI_DOUBLE, MPI_SUM, 0, communicator_);
    MPI_Bcast(values, count, MPI_DOUBLE, 0, communicator_);
  }

  std::vector<Bytes> gather(const Bytes& own) override {
    const int length = length_of(own.size());
    std::vector<int> lengths(count_);
    MPI_Allgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, communicator_);
    Packed all(lengths);
    MPI_Allgatherv(own.data(), length, MPI_BYTE, all.bytes.data(), all.lengths.data(),
                   all.starts.data(), MPI_BYTE, communicator_);
    return all.parts();
  }

  std::vector<Bytes> all_to_all(const std::vector<Bytes>& outgoing) override {
    std::vector<int> lengths(count_);
    for (int i = 0; i < count_; ++i) lengths[i] = length_of(outgoing[i].size());
    Packed sent(lengths);
    for (int i = 0; i < count_; ++i) sent.bytes.replace(sent.starts[i], lengths[i], outgoing[i]);
    MPI_Alltoall(sent.lengths.data(), 1, MPI_INT, lengths.data(), 1, MPI_INT, communicator_);
    Packed received(lengths);
    MPI_Alltoallv(sent.bytes.data(), sent.lengths.data(), sent.starts.data(), MPI_BYTE,
                  received.bytes.data(), received.lengths.data(), received.starts.data(), MPI_BYTE,
                  communicator_);
    return received.parts();
  }

  std::unique_ptr<Network> duplicate() override {
    MPI_Comm copy = MPI_COMM_NULL;
    MPI_Comm_dup(communicator_, &copy);
    return std::make_unique<MpiNetwork>(copy, true);
  }

  void start(const std::vector<Message>& sent, const std::vector<Message>& received) override {
    for (const Message& message : received) {
      MPI_Irecv(message.data, length_of(message.bytes), MPI_BYTE, message.rank, 0, communicator_,
                &requests_.emplace_back());
    }
    for (const Message& message : sent) {
      MPI_Isend(message.data, length_of(message.bytes), MPI_BYTE, message.rank, 0, communicator_,
                &requests_.emplace_back());
    }
  }

  void wait() override {
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
    requests_.clear();
  }

 private:
  MPI_Comm communicator_;
  bool owned_;
  int rank_ = 0, count_ = 1;
  std::vector<MPI_Request> requests_;
};

}  // namespace

std::unique_ptr<Network> connect(const Communicator& communicator) {
  if (!mpi_is_running()) {
    throw InputError("a communicator is given, but MPI is not running: call MPI_Init first");
  }
  if (communicator.as<MPI_Comm>() == MPI_COMM_NULL) {
    throw InputError("the communicator is MPI_COMM_NULL: give one that this process is in");
  }
  return std::make_unique<MpiNetwork>(communicator.as<MPI_Comm>(), false);
}

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string whole = text.data();
  return whole.substr(0, whole.find_first_of(",\n"));
}

Communicator start_mpi() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  return MPI_COMM_WORLD;
}

void stop_mpi() { MPI_Finalize(); }
void abort_mpi(int status) { MPI_Abort(MPI_COMM_WORLD, status); }

}  // namespace meniscus::detail
