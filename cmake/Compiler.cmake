add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor -Wold-style-cast
  -Woverloaded-virtual -Wimplicit-fallthrough -Wfloat-conversion
  -Wno-missing-field-initializers) # Designated initialisers leave fields at their defaults.
if(REGROUP_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # False alarms inside std::string (GCC bug 105329) and std::optional (80635).
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()

if(REGROUP_SANITIZERS)
  add_compile_options(-fsanitize=${REGROUP_SANITIZERS} -fno-sanitize-recover=all
    -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${REGROUP_SANITIZERS})
else()
  add_compile_options(-fstack-protector-strong $<$<CONFIG:Release>:-D_FORTIFY_SOURCE=2>)
  add_link_options(LINKER:-z,relro,-z,now LINKER:--as-needed)
endif()

# An object that does not name its checkout can be taken from ccache in another. Debuggers and gcov
# need the real paths.
add_compile_options($<$<CONFIG:Release>:-ffile-prefix-map=${PROJECT_SOURCE_DIR}=.>)

# Every include is written from the root of the tree.
include_directories(${PROJECT_SOURCE_DIR})
