// The members of Solver that change its problem.

#include <fmt/format.h>

#include <meniscus/models/detail/fluid_kernels.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/problem/detail/model_control.hpp>
#include <meniscus/problem/detail/same_problem.hpp>
#include <meniscus/problem/detail/side_advice.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

/// Whether two sides have the same records, and differ only in the numbers of their rule.
bool share_records(const Grid& grid, const Side& one, const Side& other) {
  if (!is_open(one.type) || !is_open(other.type) || one.at != other.at ||
      one.profile != other.profile || one.shape.has_value() != other.shape.has_value())
    return false;
  return !one.shape || nodes_covered_by(one, grid) == nodes_covered_by(other, grid);
}

[[noreturn]] void refuse_two_force_fields() {
  throw InputError(
      "a simulation cannot have both force.field and a field from set_force_field: remove one, and "
      "add its values to the other");
}

}  // namespace

void Solver::set_force(const Force& force) {
  const auto apply = [this](const Force& applied) {
    ranks_.together([&] {
      if (applied.field && has_device_force_) refuse_two_force_fields();
      checked_.set_force(applied);
      require_same_force(ranks_, checked_);
      write_force();
    });
  };
  const Force before = checked_.problem().force;
  ranks_.check_errors();  // an error from before this call must not undo the force
  try {
    apply(force);
  } catch (const InputError&) {
    apply(before);
    throw;
  }
}

void Solver::set_device_force(const std::function<void()>& write) {
  if (write && checked_.problem().force.field) refuse_two_force_fields();
  require_agreement(ranks_, {{"the force field", write ? "given" : "empty"}},
                    "give every rank a field, or none");
  ++revision_;
  if (write) {
    write();
  } else if (has_device_force_) {
    engine_->remove(field::force);
  }
  has_device_force_ = static_cast<bool>(write);
}

void Solver::set_start_range(const StateRange& start) {
  const double before = checked_.reference_density();
  Survey survey = checked_.survey();
  survey.start = start;
  checked_.set_survey(survey);
  if (checked_.reference_density() != before) write_force();
}

void Solver::set_scheme(CheckedProblem changed) {
  if (changed.problem().has_earlier_defaults && facts_.signature.thin_walls != 0 &&
      divergence_.empty())
    return rebuild_engine(std::move(changed));
  checked_ = std::move(changed);
  give_physics();
}

void Solver::give_physics() {
  ++revision_;
  for (const auto& control : controls_) control->give_physics();
}

void Solver::write_force() {
  give_physics();
  double& signature = facts_.signature.force_field = 0;
  if (checked_.problem().force.field) {
    signature = write_force_field(*engine_, block_, checked_);
    ranks_.add_up({&signature});
  } else if (!has_device_force_) {
    engine_->remove(field::force);
  }
}

void Solver::set_side(std::size_t index, const Side& side) {
  require_healthy();
  const std::vector<Side>& sides = checked_.problem().sides;
  if (index >= sides.size()) {
    throw InputError(fmt::format(
        "there is no side with the index {}, since the problem has {}: list every side that is to "
        "change in Problem::sides, if only as a wall",
        index, sides.size()));
  }
  CheckedProblem changed = checked_;
  changed.set_side(index, side);
  require_same_sides(ranks_, changed);
  if (ranks_.any(!share_records(checked_.grid(), sides[index], side))) {
    rebuild_engine(std::move(changed));
    return;
  }
  for (const auto& control : controls_) control->collect();  // the side's name may change
  checked_ = std::move(changed);
  ++revision_;
  give_rules();
  ranks_.in_step([&] { engine_->update_boundaries(); });
}

void Solver::rebuild_engine(CheckedProblem changed) {
  // All that can refuse the change comes first.
  const Geometry geometry = geometry_of(changed, block_);
  Boundaries boundaries = boundaries_of(ranks_, changed, geometry, longest_copy());
  Survey survey = changed.survey();
  survey.openings = boundaries.openings;
  survey.is_dead_end = find_dead_ends(ranks_, geometry);
  changed.set_survey(survey);

  for (const auto& control : controls_) control->leave_engine();
  std::map<Field, std::vector<std::vector<double>>> slabs;
  for (const StoredField& field : engine_->fields()) {
    if (!field.is(StoredField::in_checkpoints) || !engine_->has(field.id)) continue;
    for_each_slab(block_, [&](NodeRange nodes) {
      download(*engine_, field.id, nodes, slabs[field.id].emplace_back());
    });
  }

  engine_.reset();
  const double force_field = facts_.signature.force_field;
  build_engine(geometry, boundaries);
  facts_.signature.force_field = force_field;
  checked_ = std::move(changed);
  for (const auto& of_field : slabs) {
    auto slab = of_field.second.begin();
    for_each_slab(block_,
                  [&](NodeRange nodes) { upload(*engine_, of_field.first, nodes, *slab++); });
  }
  for (const auto& control : controls_) control->enter_engine();
  resume_at(step_, is_at_start_);
}

}  // namespace meniscus::detail
