file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(policy STATIC ${sources})
target_link_libraries(policy PRIVATE Boost::headers fmt::fmt)
# The convolutions need the vectoriser, and long double would triple the cost of Boost's functions.
target_compile_options(policy PRIVATE -O3)
target_compile_definitions(policy PRIVATE BOOST_MATH_PROMOTE_DOUBLE_POLICY=false)
