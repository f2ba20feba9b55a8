# The system's own Python comes first, since only it sees the modules that apt installs.
find_program(REGROUP_PYTHON python3 HINTS /usr/bin)

# Gives CTest one test for each test method in tests/FOLDER, with the folder as its label.
# ON_REQUEST is for suites that install packages and start servers. They run only with
# "ctest -C FOLDER", and a whole class at a time, because its tests share their servers.
function(add_python_tests folder)
  cmake_parse_arguments(suite ON_REQUEST "" "" ${ARGN})
  file(GLOB files CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/test_*.py)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(names "")
  foreach(file IN LISTS files)
    cmake_path(GET file STEM module)
    file(STRINGS ${file} lines REGEX "^(class |    def test_)")
    foreach(line IN LISTS lines)
      if(line MATCHES "^class ([A-Za-z0-9_]+)")
        set(class ${folder}.${module}.${CMAKE_MATCH_1})
      elseif(suite_ON_REQUEST)
        list(APPEND names ${class})
      elseif(line MATCHES "def (test_[A-Za-z0-9_]+)")
        list(APPEND names ${class}.${CMAKE_MATCH_1})
      endif()
    endforeach()
  endforeach()
  list(REMOVE_DUPLICATES names)

  if(suite_ON_REQUEST)
    set(only_on_request CONFIGURATIONS ${folder})
  endif()
  foreach(name IN LISTS names)
    add_test(NAME ${name} ${only_on_request} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
      COMMAND ${REGROUP_PYTHON} -B -m unittest --verbose tests.${name})
    set_tests_properties(${name} PROPERTIES LABELS ${folder} TIMEOUT 3600
      ENVIRONMENT REGROUP=$<TARGET_FILE:regroup> SKIP_REGULAR_EXPRESSION "\nOK \\(skipped=")
  endforeach()
endfunction()
