cmake_minimum_required(VERSION 3.25)
project(regroup VERSION 1.2.0 LANGUAGES CXX
  DESCRIPTION "Tells a software team when to stop building and fix its faults")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

option(REGROUP_TESTS "Build the tests and benchmarks" OFF)
option(REGROUP_WARNINGS_AS_ERRORS "For developers; a newer compiler must not stop a packager" OFF)
set(REGROUP_SANITIZERS "" CACHE STRING "A value for -fsanitize=")

option(REGROUP_FUZZERS "Build the libFuzzer targets; needs clang" OFF)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(policy)
add_subdirectory(estimator)
add_subdirectory(connectors)
add_subdirectory(daemon)
add_subdirectory(deploy)
if(REGROUP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(REGROUP_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
