include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS mfdc mfdc-opt)
# The tools have the decks, parts and procedures built in; these copies are for reading.
install(DIRECTORY rules parts procedures examples DESTINATION ${CMAKE_INSTALL_DATADIR}/mfdc)
install(DIRECTORY editors DESTINATION ${CMAKE_INSTALL_DATADIR}/mfdc)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
# Where Debian looks for it.
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR}
  FILES_MATCHING PATTERN *.md PATTERN *.svg PATTERN *.png)
# The manual links to these as it does in the source tree.
file(RELATIVE_PATH data ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/mfdc)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
foreach(folder rules parts procedures examples)
  file(CREATE_LINK ${data}/${folder} ${PROJECT_BINARY_DIR}/links/${folder} SYMBOLIC)
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/links/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

foreach(tool mfdc mfdc-opt)
  add_custom_command(OUTPUT ${tool}.1
    COMMAND ${CMAKE_COMMAND} -DTOOL=$<TARGET_FILE:${tool}> -DNAME=${tool}
      -DVERSION=${PROJECT_VERSION} -P ${CMAKE_CURRENT_LIST_DIR}/ManPage.cmake
    DEPENDS ${tool} ${CMAKE_CURRENT_LIST_DIR}/ManPage.cmake)
  install(FILES ${PROJECT_BINARY_DIR}/${tool}.1
    DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES tools/completion.bash RENAME ${tool}
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
add_custom_target(man ALL DEPENDS mfdc.1 mfdc-opt.1)

# What a pass or a caller needs and no more, since each of these headers is a promise.
install(DIRECTORY include/mfdc DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
add_library(MfdcForPasses INTERFACE)
set_target_properties(MfdcForPasses PROPERTIES EXPORT_NAME mfdc)
target_link_libraries(MfdcForPasses INTERFACE MfdcDriver)
target_compile_features(MfdcForPasses INTERFACE cxx_std_17)
target_include_directories(MfdcForPasses INTERFACE
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/mfdc>)
install(TARGETS MfdcForPasses MfdcDriver MfdcFrontend MfdcGrammar MfdcPasses
    MfdcKinds MfdcBackend MfdcAnalysis MfdcIR MfdcSupport
  EXPORT mfdcTargets ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/mfdc)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/mfdc)
install(EXPORT mfdcTargets NAMESPACE mfdc:: DESTINATION ${config_dir})
configure_file(cmake/mfdcConfig.cmake.in mfdcConfig.cmake @ONLY)
write_basic_package_version_file(mfdcConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/mfdcConfig.cmake
  ${PROJECT_BINARY_DIR}/mfdcConfigVersion.cmake DESTINATION ${config_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The mfdc developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "compiler for flow-based microfluidic chips")
set(CPACK_PACKAGE_DESCRIPTION
  "Turns an assay or a netlist into checked two-layer masks and a valve program.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3)
# Only for building a pass against the libraries.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, pkgconf, llvm-${LLVM_VERSION_MAJOR}-dev, \
coinor-libcbc-dev, libicu-dev, liblemon-dev, libantlr4-runtime-dev, zlib1g-dev")
include(CPack)
