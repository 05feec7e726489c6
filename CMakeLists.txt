cmake_minimum_required(VERSION 3.20)
# LLVM's package configuration compiles C test programs.
project(mfdc VERSION 0.1.0 LANGUAGES C CXX)

option(MFDC_WERROR "Treat compiler warnings as errors" OFF)
option(MFDC_BUILD_TESTS "Build the tests" ON)
option(MFDC_BUILD_PYTHON "Build the Python package, except with sanitizers" ON)
option(MFDC_UNITY_BUILD "Compile each folder as one file, which is much quicker" ON)
option(MFDC_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(MFDC_FUZZ "Build the libFuzzer targets, with sanitizers; needs Clang" OFF)
option(MFDC_FUZZ_COVERAGE "Instrument those targets, so that they can search" ON)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Assertions guard masks, so they stay on in release builds.
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Dependencies)
include(AddMfdc)

if(MFDC_SANITIZE OR MFDC_FUZZ)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
    $<$<AND:$<BOOL:${MFDC_FUZZ}>,$<BOOL:${MFDC_FUZZ_COVERAGE}>>:-fsanitize=fuzzer-no-link>)
  add_link_options(-fsanitize=address,undefined)
  # An interpreter that was built without them could not load the module.
  set(MFDC_BUILD_PYTHON OFF)
endif()
if(MFDC_BUILD_PYTHON)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  add_compile_options(-fno-semantic-interposition)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  # Clang 14 rejects a constructor in this header, which mfdc does not use.
  # CMake would split the flag at its semicolon, so it goes in a file.
  file(WRITE ${PROJECT_BINARY_DIR}/hide-header.rsp "-Xclang -remap-file -Xclang "
    "${ANTLR4_INCLUDE_DIR}/misc/InterpreterDataReader.h;/dev/null")
  add_compile_options(@${PROJECT_BINARY_DIR}/hide-header.rsp -Wno-pass-failed)
endif()

add_subdirectory(grammar)
add_subdirectory(lib)
add_subdirectory(tools)
if(MFDC_BUILD_PYTHON)
  add_subdirectory(python)
endif()
include(Install)
if(MFDC_BUILD_TESTS OR MFDC_FUZZ)
  add_subdirectory(fuzz)
endif()
if(MFDC_BUILD_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
