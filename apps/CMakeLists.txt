add_library(meniscus_app_support STATIC
  common/annulus.cpp
  common/app.cpp
  common/channel.cpp
  common/command_line.cpp
  common/csv.cpp
  common/layers.cpp
  common/progress.cpp
  common/settling.cpp
  common/shear_flow.cpp
  common/stop_request.cpp
  common/validation.cpp
  # Each of these serves one program, and is listed here so that the tests can link it.
  droplet/outline.cpp
  droplet/sizing.cpp
  droplet/state_edits.cpp
  poiseuille/discrete_flow.cpp
  poiseuille/drifting_layer.cpp)
meniscus_host_code(meniscus_app_support)
target_include_directories(meniscus_app_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(meniscus_app_support
  PUBLIC Meniscus::meniscus fmt::fmt nlohmann_json::nlohmann_json PRIVATE CLI11::CLI11)

foreach(app annulus cavitation coexistence cylinder droplet laplace poiseuille washburn wetting)
  meniscus_add_program(meniscus-${app} ${app}/main.cpp)
endforeach()
meniscus_add_program(meniscus-boiling
  boiling/curve.cpp
  boiling/heater.cpp
  boiling/main.cpp
  boiling/pool.cpp
  boiling/vapour_tracker.cpp)
meniscus_add_program(meniscus-evaporation
  evaporation/box.cpp
  evaporation/bubble.cpp
  evaporation/d2_law.cpp
  evaporation/drop.cpp
  evaporation/films.cpp
  evaporation/fluids.cpp
  evaporation/main.cpp
  evaporation/measurements.cpp)
meniscus_add_program(meniscus-invariance invariance/main.cpp invariance/measurements.cpp)
meniscus_add_program(meniscus runner/main.cpp runner/describe.cpp runner/run.cpp)
meniscus_add_program(meniscus-porous
  porous/capillary_pressure.cpp
  porous/darcy_flow.cpp
  porous/main.cpp
  porous/mounted_sample.cpp
  porous/permeability.cpp
  porous/phases.cpp
  porous/pores/pore_space.cpp
  porous/porous_plate.cpp
  porous/relative_permeability.cpp
  porous/sample.cpp
  porous/stage.cpp
  porous/study.cpp
  porous/pores/throats.cpp
  porous/two_phase_flow.cpp)
if(MENISCUS_INSTALL)
  install(DIRECTORY examples DESTINATION share/meniscus)
endif()

# The plotter looks for its package in ../share, here as when installed.
configure_file(plot/meniscus-plot "${PROJECT_BINARY_DIR}/bin/meniscus-plot" @ONLY)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/meniscus")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/plot/meniscus_plot"
     "${PROJECT_BINARY_DIR}/share/meniscus/meniscus_plot" SYMBOLIC)
if(MENISCUS_INSTALL)
  install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/meniscus-plot" TYPE BIN)
  install(DIRECTORY plot/meniscus_plot DESTINATION share/meniscus FILES_MATCHING PATTERN "*.py"
          PATTERN __pycache__ EXCLUDE)
endif()
