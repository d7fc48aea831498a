#include <meniscus/problem/names.hpp>
#include <meniscus/support/detail/checks.hpp>

namespace meniscus {

Names<FluidModel> model_names() {
  return {{FluidModel::pseudopotential, "pseudopotential"}, {FluidModel::immiscible, "immiscible"}};
}

Names<Eos> eos_names() {
  return {{Eos::van_der_waals, "van-der-waals", {"vdw"}},
          {Eos::carnahan_starling, "carnahan-starling", {"cs"}},
          {Eos::peng_robinson, "peng-robinson", {"pr"}},
          {Eos::redlich_kwong, "redlich-kwong", {"rk"}},
          {Eos::redlich_kwong_soave,
           "redlich-kwong-soave",
           {"rks", "srk", "soave", "soave-redlich-kwong"}},
          {Eos::shan_chen, "shan-chen", {"sc", "exponential"}}};
}

Names<Source> source_names() {
  return {{Source::improved, "improved"},
          {Source::original, "original"},
          {Source::none, "none"},
          {Source::invariant, "invariant"}};
}

Names<Precision> precision_names() {
  return {{Precision::float64, "double", {"float64", "fp64"}},
          {Precision::float32, "single", {"float", "float32", "fp32"}}};
}

Names<Schedule> schedule_names() {
  return {{Schedule::automatic, "automatic", {"auto"}},
          {Schedule::fused, "fused", {"cpu"}},
          {Schedule::node, "node", {"gpu"}}};
}

Names<Storage> storage_names() {
  return {{Storage::automatic, "automatic", {"auto"}},
          {Storage::dense, "dense"},
          {Storage::sparse, "sparse"}};
}

Names<Phase> phase_names() {
  return {{Phase::gas, "gas", {"vapour", "vapor"}}, {Phase::liquid, "liquid"}};
}

Names<SidePlace> side_place_names() {
  return {{SidePlace::x_min, "x-", {"xmin"}}, {SidePlace::x_max, "x+", {"+x", "xmax"}},
          {SidePlace::y_min, "y-", {"ymin"}}, {SidePlace::y_max, "y+", {"+y", "ymax"}},
          {SidePlace::z_min, "z-", {"zmin"}}, {SidePlace::z_max, "z+", {"+z", "zmax"}}};
}

Names<SideType> side_type_names() {
  return {{SideType::wall, "wall"},
          {SideType::symmetry, "symmetry", {"symmetric", "mirror"}},
          {SideType::velocity, "velocity"},
          {SideType::pressure, "pressure"},
          {SideType::outflow, "outflow"}};
}

Names<InletProfile> inlet_profile_names() {
  return {{InletProfile::uniform, "uniform"}, {InletProfile::parabolic, "parabolic"}};
}

bool is_same_name(std::string_view one, std::string_view other) {
  return detail::folded(one) == detail::folded(other);
}

}  // namespace meniscus
