# Gives a target the project's include root and compiler flags.
function(mfdc_configure_target target)
  target_include_directories(${target} PRIVATE
    ${PROJECT_SOURCE_DIR}/include/mfdc ${PROJECT_SOURCE_DIR}/lib)
  target_include_directories(${target} SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
  # Fused multiply-adds would make the same seed give another chip on another
  # processor.
  target_compile_options(${target} PRIVATE -Wall -Wextra -ffp-contract=off
    -fopenmp-simd
    $<$<BOOL:${MFDC_WERROR}>:-Werror>)
endfunction()

# Compiles the sources of each folder as one file, which reads the library
# headers once for all. Local names must therefore differ within a folder.
function(mfdc_compile_by_folder target)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${MFDC_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  # GCC takes an included source for a header, where this would be a fault.
  target_compile_options(${target} PRIVATE
    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    get_filename_component(folder ${source} DIRECTORY)
    string(MAKE_C_IDENTIFIER ${target}${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# mfdc_add_library(Name SOURCES ... LINKS ...) declares one folder of lib/.
function(mfdc_add_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINKS" ${ARGN})
  add_library(Mfdc${name} STATIC ${ARG_SOURCES})
  target_link_libraries(Mfdc${name} PUBLIC ${ARG_LINKS})
  mfdc_configure_target(Mfdc${name})
  mfdc_compile_by_folder(Mfdc${name})
endfunction()

# mfdc_embed(Target Output FILE...) writes the files as a list of EmbeddedFile,
# for the target to include, so that the tools run from anywhere.
function(mfdc_embed target output)
  set(entries "")
  foreach(file ${ARGN})
    get_filename_component(name ${file} NAME)
    file(READ ${file} text)
    string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT "@entries@" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()
