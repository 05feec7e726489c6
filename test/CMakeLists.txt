find_package(GTest REQUIRED)
# The tests need the Python modules that came with the other packages, and so
# the interpreter of conda's environment or else Debian's own.
find_program(MFDC_PYTHON python3 HINTS ${LLVM_TOOLS_BINARY_DIR} /usr/bin REQUIRED)
find_file(MFDC_LIT NAMES lit.py lit REQUIRED NO_DEFAULT_PATH
  HINTS ${LLVM_TOOLS_BINARY_DIR}/../build/utils/lit ${LLVM_TOOLS_BINARY_DIR})

add_subdirectory(unit)
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

add_test(NAME lit
  COMMAND ${MFDC_PYTHON} ${MFDC_LIT} -sv ${CMAKE_CURRENT_BINARY_DIR})
add_test(NAME unit COMMAND mfdc-unit --gtest_brief=1)
