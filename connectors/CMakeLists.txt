add_subdirectory(base)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(FILTER sources EXCLUDE REGEX "^base/")
add_library(connectors STATIC ${sources})
target_compile_definitions(connectors PUBLIC REGROUP_VERSION="${PROJECT_VERSION}")
target_link_libraries(connectors
  PUBLIC connectors_base
  PRIVATE CURL::libcurl fmt::fmt pugixml::pugixml PkgConfig::libzip)
