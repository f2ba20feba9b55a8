file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(estimator STATIC ${sources})
target_link_libraries(estimator PUBLIC policy PRIVATE Boost::headers fmt::fmt ${CCTZ_LIBRARY})
target_compile_definitions(estimator PRIVATE BOOST_MATH_PROMOTE_DOUBLE_POLICY=false)
