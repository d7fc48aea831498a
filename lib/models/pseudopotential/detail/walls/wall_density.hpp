#pragma once

#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/models/pseudopotential/detail/pseudopotential_kernels.hpp>

namespace meniscus::detail {

/// The paper's wetting condition: each solid site next to the fluid has a constant virtual density,
///
///   psi(x_solid) = psi(rho_wall).
///
/// The nearer rho_wall is to the liquid's density, the better the liquid wets the wall. The contact
/// angle that results must be measured.
class WallDensity final : public BoundaryKind {
 public:
  struct Site {
    Index site;
    double psi;
  };

  explicit WallDensity(const EquationOfState& eos) : eos_(eos) {}

  bool claim_site(const Coordinates& node, BoundarySearch& search) override {
    const Index site = search.block.site(node);
    if (search.geometry.is_fluid(site)) return false;
    const std::optional<double>& density = search.geometry.wall_at(site).density;
    if (density) sites_.push_back({site, eos_.pseudopotential(*density)});
    return density.has_value();
  }

  [[nodiscard]] bool acts_within_sweep() const override { return true; }

  struct Rule : BoundaryRule {
    struct SetPsi {
      static constexpr const char* label = "meniscus::boundary::set_wall_density";
    };

    Rule(const WallDensity& found, RuleSetup& setup)
        : sites(setup.upload("wall_density_sites", found.sites_)) {}

    template <class Passes>
    void act(Moment moment, const Passes& passes) const {
      if (moment == Moment::set_up) passes.run(SetPsi{}, length_of(sites), *this);
    }

    template <class State>
    MENISCUS_INLINE void apply(SetPsi /*pass*/, Index k, const State& state) const {
      state.neighbour(field::psi, 0, sites(k).site) =
          static_cast<typename State::Real>(sites(k).psi);
    }

    DeviceSpan<const Site*> sites;
  };

 private:
  const EquationOfState& eos_;
  std::vector<Site> sites_;
};

}  // namespace meniscus::detail
