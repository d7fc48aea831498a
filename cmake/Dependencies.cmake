enable_language(C)  # FindHDF5 asks the C compiler
find_package(HDF5 1.10.2 REQUIRED COMPONENTS C)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
if(MENISCUS_BUILD_APPS)
  find_package(CLI11 REQUIRED)
endif()
