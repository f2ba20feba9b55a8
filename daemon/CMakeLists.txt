file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(daemon STATIC ${sources})
target_link_libraries(daemon
  PUBLIC connectors estimator policy fmt::fmt Threads::Threads
  PRIVATE CLI11::CLI11 PkgConfig::microhttpd SQLite::SQLite3 yaml-cpp)
# Its library's headers are heavy, and define common names.
set_source_files_properties(cli/cli.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The pages' templates are compiled in, as a list of names and texts for web/html.cpp.
file(GLOB templates CONFIGURE_DEPENDS web/templates/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${templates})
set(entries "")
foreach(template IN LISTS templates)
  cmake_path(GET template FILENAME name)
  file(READ ${template} text)
  string(APPEND entries "{\"${name}\", R\"template(${text})template\"},\n")
endforeach()
file(CONFIGURE OUTPUT generated/page_templates.inc CONTENT "@entries@" @ONLY)
target_include_directories(daemon SYSTEM
  PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated ${MUSTACHE_INCLUDE_DIR})

add_executable(regroup main.cpp)
target_link_libraries(regroup PRIVATE daemon)
set_target_properties(regroup PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
