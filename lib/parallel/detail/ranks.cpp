#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <meniscus/parallel/detail/ranks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

/// Marks an exception that every rank has thrown, so that it needs no further collective check.
struct KnownToAll {};

template <class Error>
struct SharedError : Error, KnownToAll {
  using Error::Error;
};

// A "fault" is an exception packed for sending: one of these bytes for its type, and then its
// message. An empty fault means that the rank has no error.
constexpr char input_fault = 'i';
constexpr char run_fault = 'r';

}  // namespace

Ranks::Ranks(const Communicator& communicator) : communicator_(communicator) {
  if (communicator) network_ = connect(communicator);
  if (count() == 1) network_.reset();
}

void Ranks::check_errors() const {
  if (network_) share_error("");
}

void Ranks::share_error(const Bytes& fault) const {
  unsigned long long failed = fault.empty() ? 0 : 1;
  network_->add_up(&failed, 1);
  if (failed == 0) return;
  const std::vector<Bytes> faults = network_->gather(fault);
  const auto first =
      std::find_if(faults.begin(), faults.end(), [](const Bytes& one) { return !one.empty(); });
  std::string message = first->substr(1);
  if (failed < faults.size()) message += fmt::format(" (on rank {})", first - faults.begin());
  if (first->front() == input_fault) throw SharedError<InputError>(message);
  throw SharedError<RunError>(message);
}

void Ranks::run_and_share_errors(const std::function<void()>& work) const {
  if (alone()) return work();
  Bytes fault;
  try {
    work();
  } catch (const KnownToAll&) {
    throw;
  } catch (const UnsharedError&) {
    throw;
  } catch (const InputError& error) {
    fault = input_fault + Bytes(error.what());
  } catch (const std::bad_alloc&) {
    fault = run_fault + Bytes("out of memory: use a smaller grid, or more machines");
  } catch (const std::exception& error) {
    fault = run_fault + Bytes(error.what());
  } catch (...) {
    fault = run_fault + Bytes("a user-supplied function threw an exception of an unknown type");
  }
  share_error(fault);
}

void Ranks::in_step(const std::function<void()>& work) const {
  if (alone()) return work();
  check_errors();
  try {
    work();
  } catch (const std::exception& error) {
    throw UnsharedError(fmt::format("{} (on rank {})", error.what(), own()));
  }
}

Index Ranks::sum(Index own) const {
  check_errors();
  auto total = static_cast<unsigned long long>(own);
  if (network_) network_->add_up(&total, 1);
  return static_cast<Index>(total);
}

std::vector<double> Ranks::sums(std::vector<double> own) const {
  check_errors();
  if (network_ && !own.empty()) network_->add_up(own.data(), static_cast<int>(own.size()));
  return own;
}

void Ranks::add_up(const std::vector<double*>& values) const {
  std::vector<double> own(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) own[i] = *values[i];
  const std::vector<double> totals = sums(own);
  for (std::size_t i = 0; i < values.size(); ++i) *values[i] = totals[i];
}

std::vector<Bytes> Ranks::gather(const Bytes& own) const {
  check_errors();
  return network_ ? network_->gather(own) : std::vector{own};
}

std::vector<Bytes> Ranks::all_to_all(const std::vector<Bytes>& outgoing) const {
  check_errors();
  return network_ ? network_->all_to_all(outgoing) : outgoing;
}

std::vector<Bytes> Ranks::gather_on_machine(const Bytes& own) const {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  const Bytes machine = Bytes(name.data()) + '\n';
  std::vector<Bytes> near;
  for (const Bytes& part : gather(machine + own)) {
    if (part.rfind(machine, 0) == 0) near.push_back(part.substr(machine.size()));
  }
  return near;
}

std::shared_ptr<Network> Ranks::private_network() const {
  check_errors();
  return network_ ? network_->duplicate() : nullptr;
}

}  // namespace meniscus::detail
