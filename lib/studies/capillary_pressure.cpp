#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/studies/detail/mounted_sample.hpp>
#include <meniscus/studies/detail/stage.hpp>

namespace meniscus {
namespace detail::studies {
namespace {

using CurveOptions = porous::CapillaryPressureOptions;

/// Rest is judged in windows of steps, of which a capillary time has so many.
constexpr double windows_per_time = 4;

/// Checks the options, and returns them in lattice units.
CurveOptions checked_on_lattice(CurveOptions given, double unit) {
  std::optional<double>& lowest = given.min_pressure;
  std::optional<double>& highest = given.max_pressure;
  if (!given.pressures.empty() && (lowest || highest))
    throw InputError("--pressures replaces --min-pressure and --max-pressure: give one kind");
  if (!(lowest.value_or(1) > 0 && highest.value_or(1) > 0))
    throw InputError("--min-pressure and --max-pressure are capillary pressures: give above 0");
  if (lowest && highest && *lowest >= *highest)
    throw InputError("--min-pressure is not below --max-pressure: lower it");
  if (given.points < 2 || given.points > 10'000)
    throw InputError(fmt::format("--points is {}: give 2 to 10000", given.points));
  if (given.extra_points.value_or(0) < 0 || given.extra_points.value_or(0) > 10'000)
    throw InputError("--extra-points is out of range: give 0 to 10000");
  for (std::size_t i = 0; i < given.pressures.size(); ++i) {
    if (given.pressures[i] > (i == 0 ? 0 : given.pressures[i - 1])) continue;
    throw InputError(
        "--pressures must be above 0 and rise: list the drainage, which the imbibition retraces");
  }
  if (!(given.tolerance > 0 && given.tolerance < 1))
    throw InputError(fmt::format("--tolerance is {}: give a share, such as 1e-3", given.tolerance));
  if (lowest) *lowest /= unit;
  if (highest) *highest /= unit;
  for (double& pressure : given.pressures) pressure /= unit;
  return given;
}

/// Raises the capillary pressure in steps and lowers it again, waiting for rest after each step.
class CapillaryCurve {
 public:
  CapillaryCurve(Study& study, const CurveOptions& given)
      : study_(study),
        notes_(study.notes),
        given_(checked_on_lattice(given, study.unit_of("capillary_pressure"))),
        phases_(study.sample, given.wetting_phase) {
    study.begin_curve();
    // The default pressures follow from the pores, which only a mounted sample shows.
    mount(given_.pressures.empty() ? given_.max_pressure.value_or(highest_safe_pressure(phases_))
                                   : given_.pressures.back());
    plan();
  }

  porous::CapillaryPressure run() {
    const auto history = [&] {
      const Reading now = read();
      return HistoryRow{{"capillary_pressure", capillary_pressure(now)},
                        {"saturation", now.saturation}};
    };
    Stage stage(study_, simulation(), study_.resumes, history, [&] { return results(); });
    study_.write_curve();
    Outcome outcome = Outcome::done;
    while (outcome != Outcome::stopped && !notes_.contains("leak") &&
           notes_["points"].size() < pressures_.size()) {
      outcome = hold_next_pressure(stage);
      stage.finish(outcome);
      study_.write_curve();
    }
    Json last = results();
    if (outcome != Outcome::stopped) {
      outcome = Outcome::done;
      warn_of_doubts();
      if (notes_.contains("leak")) last["outcome"] = "cut short";
    }
    porous::CapillaryPressure curve{study_.finish(outcome, last)};
    for (const Json& x : study_.in_case_units(notes_["points"])) {
      curve.points.push_back(
          {x["capillary_pressure"], x["saturation"], x["imbibition"], x["steady"], x["step"]});
    }
    return curve;
  }

 private:
  void mount(double highest_pressure) {
    const Index holes =
        hole_width_for(highest_pressure, study_.sample.domain, study_.axis, phases_);
    if (mounted_ && mounted_->cell.hole_width == holes) return;
    mounted_.emplace(study_, phases_, holes, notes_.value("liquid_pressure", 0.0));
  }

  [[nodiscard]] std::string text_of(double pressure) const {
    return study_.words.amount(pressure, Quantity::pressure);
  }
  [[nodiscard]] Simulation& simulation() { return mounted_.value().simulation; }
  [[nodiscard]] Reading read() const { return mounted_.value().read(); }

  [[nodiscard]] std::vector<double> drainage_pressures() const {
    if (!given_.pressures.empty()) return given_.pressures;
    // A slit or a tube of this hydraulic radius empties at the typical pressure.
    const double typical = phases_.fluid.surface_tension * std::max(0.5, std::abs(phases_.cosine)) /
                           mounted_.value().radius;
    const double highest =
        given_.max_pressure.value_or(std::max(std::min(3 * typical, highest_safe_pressure(phases_)),
                                              1.5 * given_.min_pressure.value_or(0)));
    const double lowest = given_.min_pressure.value_or(std::min(typical, highest) / 3);
    std::vector<double> pressures(given_.points);
    for (Index i = 0; i < given_.points; ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(given_.points - 1);
      pressures[i] = lowest * std::pow(highest / lowest, share);
    }
    return pressures;
  }

  /// Wide pores fill at a far lower pressure than that at which their throats let them empty.
  void plan_imbibition(const std::vector<double>& rising) {
    pressures_.insert(pressures_.end(), rising.rbegin() + 1, rising.rend());
    const bool has_given_start = given_.min_pressure || !given_.pressures.empty();
    const Index extra = given_.extra_points.value_or(has_given_start ? 0 : 4);
    for (Index i = extra; i > 0; --i)
      pressures_.push_back(rising.front() * static_cast<double>(i) /
                           static_cast<double>(extra + 1));
  }

  void plan() {
    const std::vector<double> rising = drainage_pressures();
    if (!(rising.back() < phases_.tensile_strength())) {
      throw InputError(fmt::format(
          "the capillary pressure {} is more than this fluid bears: keep --max-pressure or "
          "--pressures below {}",
          text_of(rising.back()), text_of(highest_safe_pressure(phases_))));
    }
    study_.fix_setting("the pressures", rising);

    mount(rising.back());
    const double time = mounted_.value().capillary_time();
    window_ = 2 * std::lround(std::clamp(time / windows_per_time, 300.0, 1e12) / 2);
    drainage_points_ = rising.size();
    pressures_ = rising;
    if (!given_.drainage_only) plan_imbibition(rising);
    study_.report(fmt::format("{} pressures from {} to {}; the capillary time is {:.0f} steps",
                              rising.size(), text_of(rising.front()), text_of(rising.back()),
                              time));
  }

  /// The capillary pressure is that of the non-wetting phase less that of the wetting one.
  [[nodiscard]] double sign() const { return phases_.wetting == Phase::liquid ? 1 : -1; }
  [[nodiscard]] double capillary_pressure(const Reading& now) const {
    return sign() * (now.gas_pressure - notes_.value("liquid_pressure", 0.0));
  }

  /// The vapour's pressure follows the menisci, by Kelvin's law, and the liquid's follows that.
  void set_capillary_pressure(double pressure, const Reading& now) {
    Side side = simulation().problem().sides.front();
    side.gauge_pressure =
        std::max(now.gas_pressure - sign() * pressure, -0.98 * phases_.tensile_strength());
    simulation().set_side(0, side);
    notes_["liquid_pressure"] = *side.gauge_pressure;
  }

  /// The notes keep where the present window began, so that a resumed run repeats none of it.
  Outcome hold_next_pressure(Stage& stage) {
    const std::size_t index = notes_["points"].size();
    const double pressure = pressures_[index];
    Json hold = notes_.value("hold", Json{{"first_step", simulation().step()}, {"quiet", 0}});
    const Index last_step = hold["first_step"].get<Index>() + study_.input.steps;
    Reading now = read();
    while (hold["quiet"] < 2 && simulation().step() < last_step) {
      if (simulation().step() >= hold.value("window_end", Index{0})) {
        set_capillary_pressure(pressure, now);
        hold.update(
            {{"window_end", simulation().step() + window_}, {"saturation", now.saturation}});
      }
      notes_["hold"] = hold;
      study_.show_status(fmt::format("point {} of {}, saturation {:.3f}", index + 1,
                                     pressures_.size(), now.saturation),
                         static_cast<double>(index) / static_cast<double>(pressures_.size()));
      if (!stage.run_to(std::min(hold["window_end"].get<Index>(), last_step)))
        return Outcome::stopped;
      now = read();
      if (!now.is_sealed) {
        notes_["leak"] = pressure;
        return Outcome::not_steady;
      }
      const bool is_quiet = hold["window_end"] == simulation().step() &&
                            std::abs(now.saturation - hold["saturation"].get<double>()) <
                                given_.tolerance / windows_per_time;
      hold["quiet"] = is_quiet ? hold["quiet"].get<int>() + 1 : 0;
    }
    notes_.erase("hold");
    const bool is_steady = hold["quiet"] == 2;
    add_point(now, is_steady);
    return is_steady ? Outcome::done : Outcome::not_steady;
  }

  void add_point(const Reading& now, bool is_steady) {
    const bool is_imbibition = notes_["points"].size() >= drainage_points_;
    notes_["points"].push_back({{"capillary_pressure", capillary_pressure(now)},
                                {"saturation", now.saturation},
                                {"imbibition", is_imbibition},
                                {"steady", is_steady},
                                {"step", simulation().step()}});
    study_.report(fmt::format("{:<10}  capillary pressure {:<10}  liquid saturation {:.3f}{}",
                              is_imbibition ? "imbibition" : "drainage",
                              text_of(capillary_pressure(now)), now.saturation,
                              is_steady ? "" : "  (not at rest)"));
  }

  void warn_of_doubts() {
    const Json& points = notes_["points"];
    const auto moving = std::count_if(points.begin(), points.end(),
                                      [](const Json& point) { return point["steady"] == false; });
    if (moving > 0) {
      study_.warn(fmt::format(
          "at {} of {} pressures the menisci had not come to rest: raise run.steps, which is the "
          "most for each pressure, to {} or more",
          moving, points.size(), std::max(100 * window_, 2 * study_.input.steps)));
    }
    if (!notes_.contains("leak")) return;
    study_.warn(fmt::format(
        "the curve ends at the capillary pressure {}, where a phase broke through to the "
        "other's end of the cell: {}",
        text_of(notes_["leak"].get<double>()),
        points.size() < drainage_points_ && !points.empty()
            ? "lower --max-pressure"
            : "check --wetting-phase, or raise --min-pressure"));
  }

  [[nodiscard]] Json results() {
    Json results = mounted_.value().describe();
    results.update(phases_.describe());
    results.update({{"points", notes_["points"]},
                    {"steps", simulation().step()},
                    {"parameters", parameters_in(simulation())}});
    return results;
  }

  Study& study_;
  Json& notes_;
  CurveOptions given_;
  Phases phases_;
  std::optional<MountedSample> mounted_;
  Index window_ = 0;
  std::vector<double> pressures_;
  std::size_t drainage_points_ = 0;
};

}  // namespace
}  // namespace detail::studies

porous::CapillaryPressure porous::capillary_pressure(const Case& input,
                                                     const CapillaryPressureOptions& options) {
  using namespace detail::studies;
  return conduct("capillary-pressure", input, options,
                 [&](Study& study) { return CapillaryCurve(study, options).run(); });
}

}  // namespace meniscus
