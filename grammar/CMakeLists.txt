set(sources "")
foreach(language Mfd Mint)
  add_custom_command(
    OUTPUT ${language}Lexer.cpp ${language}Parser.cpp ${language}Lexer.h
           ${language}Parser.h
    COMMAND ${ANTLR4_EXECUTABLE} -Dlanguage=Cpp -no-listener -Werror
            -package grammar -Xexact-output-dir -o ${CMAKE_CURRENT_BINARY_DIR}
            ${CMAKE_CURRENT_SOURCE_DIR}/${language}.g4
    DEPENDS ${language}.g4
    COMMENT "Generating the ${language} parser")
  list(APPEND sources ${language}Lexer.cpp ${language}Parser.cpp)
endforeach()

add_library(MfdcGrammar STATIC ${sources})
mfdc_compile_by_folder(MfdcGrammar)
target_include_directories(MfdcGrammar SYSTEM
  PUBLIC $<BUILD_INTERFACE:${ANTLR4_INCLUDE_DIR}>
  $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
target_link_libraries(MfdcGrammar PUBLIC ${ANTLR4_LINK})
