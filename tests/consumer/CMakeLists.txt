# A user's project. It takes Meniscus from an installed package, or from the repository MENISCUS_GIT.
cmake_minimum_required(VERSION 3.21)
project(Consumer LANGUAGES CXX)

if(MENISCUS_GIT)
  include(FetchContent)
  FetchContent_Declare(Meniscus GIT_REPOSITORY "${MENISCUS_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(Meniscus)
else()
  find_package(Meniscus 0.1 REQUIRED)
endif()

add_executable(drop drop.cpp)
target_link_libraries(drop PRIVATE Meniscus::meniscus)

add_executable(drag drag.cpp)
target_link_libraries(drag PRIVATE Meniscus::kokkos)
