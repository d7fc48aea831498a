#pragma once

#include <meniscus/domain/detail/route.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// Moves the values of a `Route` between the ranks' devices. `Values` gives a reference to each, by
/// `values(direction, step, site)`.
template <class Launch, class Real>
class HaloExchange {
 public:
  /// Without a network it does nothing. Unless it is `staged` through host memory, MPI gets the
  /// device's own.
  HaloExchange(const Route& route, std::shared_ptr<Network> network, bool staged,
               DeviceArrays& arrays)
      : network_(std::move(network)),
        sent_(route.sent, staged, arrays),
        received_(route.received, staged, arrays) {}

  template <class Values>
  void start(const Values& values) const {
    if (!network_) return;
    const auto strands = sent_.strands;
    const auto buffer = sent_.buffer;
    Launch::for_each(
        "meniscus::domain::pack", length_of(strands), KOKKOS_LAMBDA(Index k) {
          const Strand strand = strands(k);
          for (int i = 0; i < strand.count; ++i) {
            buffer(strand.place + i) = values(strand.direction, strand.step, strand.site + i);
          }
        });
    if (sent_.stage.size() != 0) Kokkos::deep_copy(sent_.stage, buffer);
    Kokkos::fence();
    network_->start(sent_.messages, received_.messages);
  }

  template <class Values>
  void finish(const Values& values) const {
    if (!network_) return;
    network_->wait();
    const auto strands = received_.strands;
    const auto buffer = received_.buffer;
    if (received_.stage.size() != 0) Kokkos::deep_copy(buffer, received_.stage);
    Launch::for_each(
        "meniscus::domain::unpack", length_of(strands), KOKKOS_LAMBDA(Index k) {
          const Strand strand = strands(k);
          for (int i = 0; i < strand.count; ++i) {
            values(strand.direction, strand.step, strand.site + i) = buffer(strand.place + i);
          }
        });
  }

 private:
  struct Side {
    Side(const Cargo& cargo, bool staged, DeviceArrays& arrays)
        : strands(arrays.upload("meniscus::domain::strands", cargo.strands)),
          buffer(arrays.zeros<Real>("meniscus::domain::buffer", cargo.values)),
          stage("meniscus::domain::stage", staged ? cargo.values : 0) {
      Real* const start = staged ? stage.data() : buffer.data();
      for (const Cargo::Parcel& parcel : cargo.parcels) {
        messages.push_back({parcel.rank, start + parcel.place, parcel.count * sizeof(Real)});
      }
    }

    DeviceSpan<const Strand*> strands;
    DeviceSpan<Real*> buffer;
    PinnedView<Real*> stage;
    std::vector<Message> messages;
  };

  std::shared_ptr<Network> network_;
  Side sent_, received_;
};

}  // namespace meniscus::detail
