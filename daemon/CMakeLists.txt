file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(daemon STATIC ${sources})
target_link_libraries(daemon
  PUBLIC connectors estimator policy fmt::fmt Threads::Threads
  PRIVATE CLI11::CLI11 PkgConfig::microhttpd SQLite::SQLite3 yaml-cpp)
# Its library's headers are heavy, and define common names.
set_source_files_properties(cli/cli.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(regroup main.cpp)
target_link_libraries(regroup PRIVATE daemon)
set_target_properties(regroup PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
