file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(connectors_base STATIC ${sources})
target_link_libraries(connectors_base
  PUBLIC Boost::headers nlohmann_json::nlohmann_json tl::expected
  PRIVATE fmt::fmt OpenSSL::Crypto PkgConfig::utf8proc ${CCTZ_LIBRARY})
