set(places REGROUP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS
  support/*.cpp policy/*.cpp estimator/*.cpp connectors/*.cpp daemon/*.cpp)
add_executable(regroup_tests ${test_sources})
target_link_libraries(regroup_tests PRIVATE daemon GTest::gmock_main PkgConfig::libzip)
target_compile_definitions(regroup_tests PRIVATE ${places})
# Optimising the assertions would take longer than running them.
target_compile_options(regroup_tests PRIVATE -O0 -U_FORTIFY_SOURCE)
include(GoogleTest)
gtest_discover_tests(regroup_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
  PROPERTIES LABELS unit)

include(../cmake/PythonTests.cmake)
add_python_tests(end_to_end)
add_python_tests(layout)
add_python_tests(live ON_REQUEST)
add_python_tests(systemd ON_REQUEST)
add_python_tests(install ON_REQUEST)

add_executable(regroup_bench EXCLUDE_FROM_ALL
  bench/solver.cpp bench/replay.cpp support/fixtures.cpp support/plain_solver.cpp)
target_link_libraries(regroup_bench PRIVATE daemon benchmark::benchmark_main)
target_compile_definitions(regroup_bench PRIVATE ${places})
target_compile_options(regroup_bench PRIVATE -O3)
