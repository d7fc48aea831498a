#pragma once

#include <set>

#include "convert/arrays.hpp"
#include "solver_thread.hpp"

namespace meniscus::python {

/// Python's `Simulation`. It either owns the C++ one, or stands for that of `run_case` while the
/// run lasts.
class PySimulation {
 public:
  /// Make it on the solver's thread.
  explicit PySimulation(Simulation& simulation, Resident owner = {});

  /// Use the result only on the solver's thread.
  [[nodiscard]] Simulation& get() const;
  /// Runs `work(simulation)` on the solver's thread, and returns its result.
  template <class Work>
  auto with(const Work& work) const {
    return run([&] { return work(get()); });
  }
  /// Call it on the solver's thread, when the C++ simulation has gone.
  void release() { simulation_ = nullptr; }
  /// Warns of what the simulation has noticed since the last call.
  void pass_on_warnings();

  [[nodiscard]] bool is_owner() const { return static_cast<bool>(owner_); }
  [[nodiscard]] int dimension() const { return static_cast<int>(size.size()); }

  Size size, block_size;
  Coordinates block_origin;
  std::optional<Units> units;

 private:
  Simulation* simulation_;
  Resident owner_;
  std::set<std::string> warned_;
  bool is_new_ = true;
};

/// A copy of the flow that needs no GIL, and from which Python's `Fields` is made.
struct Snapshot {
  explicit Snapshot(const Simulation& simulation);
  nb::object to_python() &&;

  Index step;
  std::optional<Units> units;
  Size origin, size;
  std::vector<double> density, velocity, pressure, temperature, liquid_fraction;
};

nb::object record_of(const Properties& properties);
nb::object record_of(const SteadyState& state);

EarlierResults earlier_results(bool overwrite, bool resume);
/// Any of the Python functions may be None. Warnings then go to Python's `warnings`.
RunControl control_of(const Py<Callback>& on_progress, const Py<Callback>& should_stop,
                      const Py<Callback>& on_warning, const std::function<bool()>& is_interrupted);

void bind_shapes(nb::module_& module);
void bind_simulation(nb::module_& module);
void bind_state(nb::module_& module);
void bind_analysis(nb::module_& module);
void bind_properties(nb::module_& module);
void bind_cases(nb::module_& module);
void bind_files(nb::module_& module);
void bind_porous(nb::module_& module);
void bind_recorder(nb::module_& module);

}  // namespace meniscus::python
