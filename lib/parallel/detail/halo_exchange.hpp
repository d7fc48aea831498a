#pragma once

#include <meniscus/parallel/detail/exchange_plan.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// Performs the halo exchange that an `ExchangePlan` describes. `start` packs the outgoing values
/// and posts the messages, and `finish` waits for them and unpacks the incoming values, so that
/// computation can overlap the communication. Both take a functor for which `values(direction,
/// site)` returns a reference to a value in device memory.
template <class Launch, class Real>
class HaloExchange {
 public:
  /// If `network` is null, the exchange does nothing. If `staged` is true, the messages are copied
  /// through buffers in host memory. Otherwise MPI is given pointers to device memory.
  HaloExchange(const ExchangePlan& plan, std::shared_ptr<Network> network, bool staged,
               DeviceArrays& arrays)
      : network_(std::move(network)),
        sent_(plan.sent, staged, arrays),
        received_(plan.received, staged, arrays) {}

  template <class Values>
  void start(const Values& values) const {
    if (!network_) return;
    const auto segments = sent_.segments;
    const auto buffer = sent_.buffer;
    Launch::for_each(
        "meniscus::parallel::pack", length_of(segments), KOKKOS_LAMBDA(Index k) {
          const Segment segment = segments(k);
          for (int i = 0; i < segment.count; ++i) {
            buffer(segment.place + i) = values(segment.direction, segment.site + i);
          }
        });
    if (sent_.stage.size() != 0) copy_to_host(sent_.stage.data(), sent_.buffer);
    Kokkos::fence();
    network_->start(sent_.messages, received_.messages);
  }

  template <class Values>
  void finish(const Values& values) const {
    if (!network_) return;
    network_->wait();
    const auto segments = received_.segments;
    const auto buffer = received_.buffer;
    if (received_.stage.size() != 0) copy_to_device(received_.buffer, received_.stage.data());
    Launch::for_each(
        "meniscus::parallel::unpack", length_of(segments), KOKKOS_LAMBDA(Index k) {
          const Segment segment = segments(k);
          for (int i = 0; i < segment.count; ++i) {
            values(segment.direction, segment.site + i) = buffer(segment.place + i);
          }
        });
  }

 private:
  struct Side {
    Side(const BufferLayout& layout, bool staged, DeviceArrays& arrays)
        : segments(arrays.upload("meniscus::parallel::segments", layout.segments)),
          buffer(arrays.zeros<Real>("meniscus::parallel::buffer", layout.values)),
          stage(allocate_view<PinnedView<Real*>>("meniscus::parallel::stage",
                                                 staged ? layout.values : 0)) {
      Real* const start = staged ? stage.data() : buffer.data();
      for (const BufferLayout::Part& part : layout.parts) {
        messages.push_back({part.rank, start + part.place, part.count * sizeof(Real)});
      }
    }

    DeviceSpan<const Segment*> segments;
    DeviceSpan<Real*> buffer;
    PinnedView<Real*> stage;
    std::vector<Message> messages;
  };

  std::shared_ptr<Network> network_;
  Side sent_, received_;
};

}  // namespace meniscus::detail
