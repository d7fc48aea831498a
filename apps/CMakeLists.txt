# Beside the common code, this has the parts of two programs that the tests link.
file(GLOB_RECURSE shared_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     common/*.cpp droplet/*.cpp poiseuille/*.cpp)
list(FILTER shared_sources EXCLUDE REGEX "/main.cpp$")
add_library(meniscus_app_support STATIC ${shared_sources})
meniscus_host_code(meniscus_app_support)
target_include_directories(meniscus_app_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(meniscus_app_support
  PUBLIC Meniscus::meniscus fmt::fmt nlohmann_json::nlohmann_json PRIVATE CLI11::CLI11)

file(GLOB mains CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */main.cpp)
foreach(main IN LISTS mains)
  get_filename_component(app "${main}" DIRECTORY)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" "${app}/*.cpp")
  list(REMOVE_ITEM sources ${shared_sources})
  string(REPLACE "-runner" "" name "meniscus-${app}")
  meniscus_add_program(${name} ${sources})
endforeach()
if(MENISCUS_INSTALL)
  install(DIRECTORY examples DESTINATION share/meniscus)
endif()

# The plotter looks for its package in ../share, here as when installed.
configure_file(plot/meniscus-plot "${PROJECT_BINARY_DIR}/bin/meniscus-plot" @ONLY)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/meniscus")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/python/meniscus_plot"
     "${PROJECT_BINARY_DIR}/share/meniscus/meniscus_plot" SYMBOLIC)
if(MENISCUS_INSTALL)
  install(PROGRAMS "${PROJECT_BINARY_DIR}/bin/meniscus-plot" TYPE BIN)
  install(DIRECTORY ../python/meniscus_plot DESTINATION share/meniscus FILES_MATCHING PATTERN "*.py"
          PATTERN __pycache__ EXCLUDE)
endif()
