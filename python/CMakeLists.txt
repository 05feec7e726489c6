# pip names the interpreter that it builds for.
if(NOT Python_EXECUTABLE)
  set(Python_EXECUTABLE ${MFDC_PYTHON})
endif()
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED CONFIG)

set(package ${CMAKE_CURRENT_BINARY_DIR}/mfdc)
pybind11_add_module(_core NO_EXTRAS Core.cpp)
target_link_libraries(_core PRIVATE MfdcDriver)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
mfdc_configure_target(_core)

# These links make the package whole in the build folder, for the tests.
file(MAKE_DIRECTORY ${package})
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/mfdc mfdc/*.py mfdc/runner)
foreach(source ${sources})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/mfdc/${source} ${package}/${source} SYMBOLIC)
endforeach()

set(MFDC_PYTHON_INSTALL_DIR lib/python3/dist-packages
  CACHE STRING "Where the Python package goes, within the prefix")
install(TARGETS _core DESTINATION ${MFDC_PYTHON_INSTALL_DIR}/mfdc COMPONENT python)
install(DIRECTORY mfdc DESTINATION ${MFDC_PYTHON_INSTALL_DIR} COMPONENT python
  PATTERN __pycache__ EXCLUDE)
