# Sorts sources into targets, and into the batches of a unity build. A batch reads the headers and
# instantiates their templates once for all its files, which halves the time.

# An edit recompiles its whole batch, so batches stay small.
set(MENISCUS_LARGEST_BATCH 16)

# meniscus_take(RESULT LIST PATTERN...)
# Moves the paths that match a pattern from one list to another. Each path is matched with a leading
# slash, so that /name/ finds a folder and /name.cpp a file, wherever they are.
function(meniscus_take result list)
  list(JOIN ARGN "|" pattern)
  set(taken "")
  set(left "")
  foreach(path IN LISTS ${list})
    if("/${path}" MATCHES "${pattern}")
      list(APPEND taken "${path}")
    else()
      list(APPEND left "${path}")
    endif()
  endforeach()
  set(${result} "${taken}" PARENT_SCOPE)
  set(${list} "${left}" PARENT_SCOPE)
endfunction()

# Batches the sources of each top folder, so a private name must be unique only within that folder.
function(meniscus_batch_by_folder target)
  # A file with one of these headers is compiled by itself. Eigen is slow to compile. The others
  # differ between builds, which could otherwise share the whole batch through ccache.
  set(lone_headers "^#include [<\"](Eigen/|hdf5\\.h|mpi\\.h|meniscus_)")
  get_target_property(sources ${target} SOURCES)
  set(folders "")
  foreach(source IN LISTS sources)
    file(STRINGS "${source}" is_lone REGEX "${lone_headers}")
    if(NOT is_lone AND source MATCHES "^((models/)?[a-z_0-9]+)/")
      string(MAKE_C_IDENTIFIER "${CMAKE_MATCH_1}" folder)
      list(APPEND folders ${folder})
      list(APPEND in_${folder} "${source}")
    endif()
  endforeach()
  list(REMOVE_DUPLICATES folders)
  foreach(folder IN LISTS folders)
    list(LENGTH in_${folder} count)
    math(EXPR batches "(${count} - 1) / ${MENISCUS_LARGEST_BATCH} + 1")
    set(index 0)
    foreach(source IN LISTS in_${folder})
      math(EXPR batch "${index} * ${batches} / ${count}")
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${folder}_${batch})
      math(EXPR index "${index} + 1")
    endforeach()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()
