#pragma once

#include <cstring>
#include <functional>
#include <meniscus/parallel/detail/network.hpp>
#include <meniscus/support/vector.hpp>
#include <optional>

namespace meniscus::detail {

template <class T>
Bytes to_bytes(const std::vector<T>& values) {
  static_assert(std::is_trivially_copyable_v<T>);
  if (values.empty()) return {};
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

template <class T>
std::vector<T> from_bytes(const Bytes& bytes) {
  std::vector<T> values(bytes.size() / sizeof(T));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(T));
  return values;
}

/// The MPI ranks that share a job, and the collective operations on them. A default-constructed
/// object stands for this process alone.
///
/// An exception on one rank must not leave the others waiting for it in a collective operation.
/// Every collective function below therefore starts with a collective error check, `check_errors`.
/// When work throws inside `together`, its rank joins the next check that the other ranks reach,
/// and sends its error message there. All ranks then throw the same InputError or RunError.
class Ranks {
 public:
  Ranks() = default;
  explicit Ranks(const Communicator& communicator);

  [[nodiscard]] int own() const { return network_ ? network_->rank() : 0; }
  [[nodiscard]] int count() const { return network_ ? network_->count() : 1; }
  [[nodiscard]] bool alone() const { return !network_; }
  [[nodiscard]] bool is_first() const { return own() == 0; }
  [[nodiscard]] const Communicator& communicator() const { return communicator_; }

  /// Performs the collective error check: if any rank has failed, every rank throws its error.
  void check_errors() const;

  /// Runs `work` on every rank and returns its result. If it throws on any rank, it throws on all.
  template <class Work>
  auto together(const Work& work) const {
    if constexpr (std::is_void_v<decltype(work())>) {
      run_and_share_errors(work);
    } else {
      std::optional<decltype(work())> result;
      run_and_share_errors([&] { result.emplace(work()); });
      return std::move(result).value();
    }
  }

  /// Runs work that sends its own messages, such as time steps. Errors are checked once, before the
  /// work starts. A later error cannot reach the other ranks, and is thrown as an UnsharedError.
  void in_step(const std::function<void()>& work) const;

  [[nodiscard]] bool any(bool own) const { return sum(Index{own ? 1 : 0}) != 0; }
  /// Returns the sum over all ranks. It wraps around modulo 2^64, so it can add up checksums.
  [[nodiscard]] Index sum(Index own) const;
  [[nodiscard]] double sum(double own) const { return sums({own})[0]; }
  [[nodiscard]] std::vector<double> sums(std::vector<double> own) const;
  /// Replaces each value by its sum over all ranks, using a single reduction for all of them.
  void add_up(const std::vector<double*>& values) const;

  /// Returns every rank's `own` to every rank, in the order of the ranks.
  [[nodiscard]] std::vector<Bytes> gather(const Bytes& own) const;
  template <class T>
  [[nodiscard]] std::vector<T> gather_values(const T& own) const {
    Bytes all;
    for (const Bytes& part : gather(to_bytes(std::vector{own}))) all += part;
    return from_bytes<T>(all);
  }
  /// Returns rank 0's `own` to every rank.
  [[nodiscard]] Bytes broadcast(const Bytes& own) const { return gather(is_first() ? own : "")[0]; }
  /// Sends `outgoing[r]` to rank r, and returns the data received from each rank.
  [[nodiscard]] std::vector<Bytes> all_to_all(const std::vector<Bytes>& outgoing) const;
  /// Works like `gather`, but returns only the data of the ranks that run on this machine.
  [[nodiscard]] std::vector<Bytes> gather_on_machine(const Bytes& own) const;

  /// Returns a duplicate of the network for the messages within a time step, which are sent without
  /// collective error checks. The result is null if there is only one rank.
  [[nodiscard]] std::shared_ptr<Network> private_network() const;

 private:
  void run_and_share_errors(const std::function<void()>& work) const;
  void share_error(const Bytes& fault) const;

  Communicator communicator_;
  std::shared_ptr<Network> network_;
};

}  // namespace meniscus::detail
