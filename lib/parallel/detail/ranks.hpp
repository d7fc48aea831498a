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

/// The processes that share a job; by default this one alone.
///
/// No fault may leave a rank waiting. So every call below that needs the others starts with `meet`,
/// and a rank whose work throws within `together` goes to that meeting with its message. All then
/// throw the same InputError or RunError.
class Ranks {
 public:
  Ranks() = default;
  explicit Ranks(const Communicator& communicator);

  [[nodiscard]] int own() const { return network_ ? network_->rank() : 0; }
  [[nodiscard]] int count() const { return network_ ? network_->count() : 1; }
  [[nodiscard]] bool alone() const { return !network_; }
  [[nodiscard]] bool is_first() const { return own() == 0; }
  [[nodiscard]] const Communicator& communicator() const { return communicator_; }

  void check_errors() const;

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

  /// For work that exchanges messages of its own: a meeting, and then any fault is a UnsharedError.
  void in_step(const std::function<void()>& work) const;

  [[nodiscard]] bool any(bool own) const { return sum(Index{own ? 1 : 0}) != 0; }
  /// Modulo 2^64.
  [[nodiscard]] Index sum(Index own) const;
  [[nodiscard]] double sum(double own) const { return sums({own})[0]; }
  [[nodiscard]] std::vector<double> sums(std::vector<double> own) const;
  /// Replaces each by its sum, in one reduction.
  void add_up(const std::vector<double*>& values) const;

  [[nodiscard]] std::vector<Bytes> gather(const Bytes& own) const;
  template <class T>
  [[nodiscard]] std::vector<T> gather_values(const T& own) const {
    Bytes all;
    for (const Bytes& part : gather(to_bytes(std::vector{own}))) all += part;
    return from_bytes<T>(all);
  }
  /// What the first rank passes.
  [[nodiscard]] Bytes broadcast(const Bytes& own) const { return gather(is_first() ? own : "")[0]; }
  /// Takes what goes to each rank, and returns what came from each.
  [[nodiscard]] std::vector<Bytes> all_to_all(const std::vector<Bytes>& outgoing) const;
  /// What the ranks on this machine pass.
  [[nodiscard]] std::vector<Bytes> gather_on_machine(const Bytes& own) const;
  /// How many of those come before this rank.
  [[nodiscard]] int own_on_machine() const;

  /// For the messages within a step, which hold no meetings. Null for a rank alone.
  [[nodiscard]] std::shared_ptr<Network> private_network() const;

 private:
  void run_and_share_errors(const std::function<void()>& work) const;
  void share_error(const Bytes& fault) const;

  Communicator communicator_;
  std::shared_ptr<Network> network_;
};

}  // namespace meniscus::detail
