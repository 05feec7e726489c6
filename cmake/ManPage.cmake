# Writes NAME.1 from the --help of TOOL, so that the two cannot differ.
execute_process(COMMAND ${TOOL} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "OVERVIEW: ([^\n]*)" unused "${help}")
set(summary ${CMAKE_MATCH_1})
string(REGEX REPLACE ".*OPTIONS:\n" "" options "${help}")
string(REGEX REPLACE "\n([A-Za-z][^\n]*):\n" "\n.SS \\1\n" options "${options}")
string(REGEX REPLACE "\n  (-[^ \n]*( <[^>]*>)?) *- " "\n.TP\n.B \\1\n" options "${options}")
string(REGEX REPLACE "\n +=([^ ]*) *- *" "\n.br\n.BR \\1 :\n" options "${options}")
string(REGEX REPLACE "\n\n+" "\n" options "${options}")
string(REPLACE "-" "\\-" options "${options}")
string(TOUPPER ${NAME} title)
file(WRITE ${NAME}.1 ".TH ${title} 1 \"\" \"mfdc ${VERSION}\"
.SH NAME
${NAME} \\- ${summary}
.SH SYNOPSIS
.B ${NAME}
.RI [ options ] \" INPUT\"
.SH DESCRIPTION
INPUT is an assay, a chip or a circuit in the .mfd language, a MINT, Columba or
ParchMint file, or valve states as .csv or .tsv; \\- is standard input.
.SH OPTIONS${options}.SH EXIT STATUS
0 if all went well, and otherwise 1.
.SH SEE ALSO
The manual is in share/doc/mfdc and examples are in share/mfdc, both below /usr
or wherever mfdc is installed. Begin with docs/guide.md.
")
