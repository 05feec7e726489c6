find_package(LLVM REQUIRED CONFIG HINTS /usr/lib/llvm-14 /usr/lib/llvm-15)
if(LLVM_VERSION_MAJOR LESS 14 OR LLVM_VERSION_MAJOR GREATER 15)
  message(FATAL_ERROR "mfdc uses the ADT of LLVM 14 and 15, but found LLVM "
    "${LLVM_PACKAGE_VERSION} in ${LLVM_DIR}; set LLVM_DIR to one of those")
endif()
# conda-forge's Boost headers come without a CMake package of their own.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 OLD)
endif()
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_library(LEMON_LIBRARY NAMES liblemon.a lemon emon NAMES_PER_DIR REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Cbc REQUIRED IMPORTED_TARGET cbc osi-clp osi coinutils)
find_package(Threads REQUIRED)
find_package(ICU 60 REQUIRED COMPONENTS i18n uc)
# Debian has iconv in the C library, and conda-forge apart from it.
find_library(ICONV_LIBRARY iconv)

find_program(ANTLR4_EXECUTABLE antlr4 REQUIRED)
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h
  PATH_SUFFIXES antlr4-runtime REQUIRED)
find_library(ANTLR4_LIBRARY NAMES libantlr4-runtime.a antlr4-runtime REQUIRED)

# Debian's static builds of these two cannot be part of a Python module, so a
# module links the shared ones.
find_library(ANTLR4_SHARED_LIBRARY antlr4-runtime REQUIRED)
find_library(LEMON_SHARED_LIBRARY NAMES lemon emon REQUIRED)
set(is_module $<STREQUAL:$<TARGET_PROPERTY:TYPE>,MODULE_LIBRARY>)
set(ANTLR4_LINK $<IF:${is_module},${ANTLR4_SHARED_LIBRARY},${ANTLR4_LIBRARY}>)
set(LEMON_LINK $<IF:${is_module},${LEMON_SHARED_LIBRARY},${LEMON_LIBRARY}>)

# Before 4.10 all versions read one another's parsers, and the runtime's headers
# name no version. From then on each minor version stands alone.
execute_process(COMMAND ${ANTLR4_EXECUTABLE} OUTPUT_VARIABLE banner ERROR_QUIET)
string(REGEX MATCH "[0-9]+\\.[0-9]+" generator "${banner}")
if(NOT generator)
  message(FATAL_ERROR "${ANTLR4_EXECUTABLE} does not run; is Java installed?")
endif()
set(runtime "from before 4.10")
if(EXISTS ${ANTLR4_INCLUDE_DIR}/Version.h)
  file(READ ${ANTLR4_INCLUDE_DIR}/Version.h header)
  string(REGEX MATCH "ANTLRCPP_VERSION_MINOR ([0-9]+)" unused "${header}")
  set(runtime 4.${CMAKE_MATCH_1})
endif()
if(NOT (generator STREQUAL runtime OR
    (generator VERSION_LESS 4.10 AND runtime MATCHES before)))
  message(FATAL_ERROR "The ANTLR generator ${ANTLR4_EXECUTABLE} is version "
    "${generator}, but the runtime in ${ANTLR4_INCLUDE_DIR} is ${runtime}. Set "
    "ANTLR4_EXECUTABLE, or ANTLR4_INCLUDE_DIR and ANTLR4_LIBRARY, to a pair that match.")
endif()

# The Python modules that came with the other packages belong to the interpreter
# of conda's environment, or else to Debian's own.
if(MFDC_BUILD_TESTS OR MFDC_BUILD_PYTHON)
  find_program(MFDC_PYTHON python3 HINTS ${LLVM_TOOLS_BINARY_DIR} /usr/bin REQUIRED)
endif()

find_program(CCACHE_EXECUTABLE ccache)
if(CCACHE_EXECUTABLE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE_EXECUTABLE})
endif()
