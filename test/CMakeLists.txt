find_package(GTest REQUIRED)
find_file(MFDC_LIT NAMES lit.py lit REQUIRED NO_DEFAULT_PATH
  HINTS ${LLVM_TOOLS_BINARY_DIR}/../build/utils/lit ${LLVM_TOOLS_BINARY_DIR})

add_subdirectory(unit)
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

add_test(NAME lit
  COMMAND ${MFDC_PYTHON} ${MFDC_LIT} -sv ${CMAKE_CURRENT_BINARY_DIR})
add_test(NAME unit COMMAND mfdc-unit --gtest_brief=1)
