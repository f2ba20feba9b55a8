file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(connectors STATIC ${sources})
target_compile_definitions(connectors PUBLIC REGROUP_VERSION="${PROJECT_VERSION}")
target_link_libraries(connectors
  PUBLIC Boost::headers nlohmann_json::nlohmann_json tl::expected
  PRIVATE CURL::libcurl fmt::fmt OpenSSL::Crypto pugixml::pugixml ${CCTZ_LIBRARY})
