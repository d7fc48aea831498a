#include "commands.hpp"
#include "darcy_flow.hpp"

namespace meniscus::apps {
namespace {

ExitStatus report_no_path(Study& study, DarcyFlow& flow) {
  App& app = study.app();
  app.warn(study.no_path_text());
  app.report("permeability 0");
  write_fields(flow.simulation(), app.result("fields_000000000.hdf"));
  Json summary = study.summary();
  summary.update(flow.porosities());
  summary.update({{"outcome", "no path"}, {"permeability", 0.0}, {"steps", 0}});
  app.write_summary(summary);
  return done;
}

ExitStatus run(Study& study, const Search& search) {
  search.check();
  App& app = study.app();
  DarcyFlow flow(study);
  const Json porosities = flow.porosities();
  app.report(fmt::format("porosity {:.4f}, of which {:.4f} is connected along {}",
                         porosities["porosity"].get<double>(),
                         porosities["connected_porosity"].get<double>(), study.axis_name()));
  if (!flow.has_path()) return report_no_path(study, flow);

  const auto summary_so_far = [&] {
    Json summary = study.summary();
    summary.update(porosities);
    summary.update({{"mirrored", !study.sample().domain.periodic.at(study.axis())},
                    {"steps", flow.simulation().step()},
                    {"fluid_nodes", flow.simulation().fluid_nodes()},
                    {"parameters", describe(flow.simulation())}});
    return summary;
  };
  const auto history = [&] { return HistoryRow{{"permeability", flow.permeability()}}; };
  Stage stage(study, flow.simulation(), app.resumes(), history, summary_so_far);
  const Outcome outcome = flow.settle(stage, search);
  stage.finish(outcome);

  const double permeability = flow.permeability();
  const double narrow_share = flow.narrow_throat_share();
  const bool is_steady = outcome == Outcome::steady;
  Json summary = summary_so_far();
  summary.update({{"outcome", is_steady                     ? "done"
                              : outcome == Outcome::stopped ? "stopped"
                                                            : "not steady"},
                  {is_steady ? "permeability" : "permeability_so_far", permeability},
                  {"narrow_throat_share", narrow_share},
                  {"reynolds_number", flow.reynolds_number()}});
  summary = study.in_case_units(summary);
  if (outcome == Outcome::stopped) return app.stop_early(summary);
  if (is_steady) {
    app.report(fmt::format(
        "permeability {}{}, after {} steps", study.text_of(permeability, Quantity::area, 5),
        study.sample().units ? "" : " square node spacings", flow.simulation().step()));
    app.report(fmt::format("{:.0f}% of the pressure drop lies in throats under three voxels wide",
                           100 * narrow_share));
  }
  app.write_summary(summary);
  if (!is_steady) throw RunError(flow.not_steady_text());
  return done;
}

}  // namespace

int permeability_command(int argc, char** argv) {
  Study study("permeability",
              "Drives one phase through the solids of a case, and gives their porosity and Darcy's "
              "permeability. run.steps is the most steps to take.",
              false);
  Search search(study.app(), 1e-4);
  return study.run(argc, argv, [&] { return run(study, search); });
}

}  // namespace meniscus::apps
