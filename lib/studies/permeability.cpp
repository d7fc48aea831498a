#include <fmt/format.h>

#include <meniscus/io/field_file.hpp>
#include <meniscus/studies/detail/darcy_flow.hpp>

namespace meniscus {
namespace detail::studies {
namespace {

porous::Permeability report_no_path(Study& study, DarcyFlow& flow) {
  study.warn(study.no_path_text());
  study.report("permeability 0");
  if (study.writes) write_fields(flow.simulation, study.folder.file("fields_000000000.hdf"));
  Json results = flow.porosities();
  results.update({{"outcome", "no path"}, {"permeability", 0.0}, {"steps", 0}});
  return {study.finish(Outcome::done, results), 0, 0.0};
}

porous::Permeability find_permeability(Study& study, const porous::PermeabilityOptions& options) {
  check_search(options);
  DarcyFlow flow(study);
  study.report(fmt::format("porosity {:.4f}, of which {:.4f} is connected along {}", flow.porosity,
                           flow.connected_porosity, study.axis_name()));
  if (flow.connected_porosity == 0) return report_no_path(study, flow);

  const auto results_so_far = [&] {
    Json results = flow.porosities();
    results.update({{"mirrored", !study.sample.domain.periodic.at(study.axis)},
                    {"steps", flow.simulation.step()},
                    {"fluid_nodes", flow.simulation.fluid_nodes()},
                    {"parameters", parameters_in(flow.simulation)}});
    return results;
  };
  const auto history = [&] { return HistoryRow{{"permeability", flow.permeability()}}; };
  Stage stage(study, flow.simulation, study.resumes, history, results_so_far);
  const Outcome outcome = flow.settle(stage, options);
  stage.finish(outcome);

  const double permeability = flow.permeability();
  const double narrow_share = flow.narrow_throat_share();
  const bool is_steady = outcome == Outcome::done;
  Json results = results_so_far();
  results.update({{is_steady ? "permeability" : "permeability_so_far", permeability},
                  {"narrow_throat_share", narrow_share},
                  {"reynolds_number", flow.reynolds_number()}});
  if (is_steady) {
    study.report(fmt::format("permeability {}{}, after {} steps",
                             study.words.amount(permeability, Quantity::area, ".5g"),
                             study.words.either(" square node spacings", ""),
                             flow.simulation.step()));
    study.report(fmt::format("{:.0f}% of the pressure drop lies in throats under three voxels wide",
                             100 * narrow_share));
  }
  porous::Permeability found{study.finish(outcome, results), flow.connected_porosity, std::nullopt,
                             narrow_share};
  if (outcome == Outcome::not_steady) throw RunError(flow.not_steady_text());
  if (is_steady) found.permeability = permeability * study.unit_of("permeability");
  return found;
}

}  // namespace
}  // namespace detail::studies

porous::Permeability porous::permeability(const Case& input, const PermeabilityOptions& options) {
  using namespace detail::studies;
  return conduct("permeability", input, options,
                 [&](Study& study) { return find_permeability(study, options); });
}

}  // namespace meniscus
