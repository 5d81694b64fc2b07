# Writes the man page of PROGRAM to PAGE, from the program's own help.
function(help_of result)
  execute_process(COMMAND "${PROGRAM}" ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  set(${result} ".nf\n${text}.fi\n" PARENT_SCOPE)
endfunction()

help_of(overview)
file(WRITE "${PAGE}" ".TH FURLONG 1 \"\" \"Furlong ${VERSION}\"\n.SH NAME\n"
  "furlong \\- index a graph once, and answer exact distance questions\n.SH DESCRIPTION\n${overview}.SH COMMANDS\n")
string(REGEX MATCHALL "\n  [a-z]+  " commands "${overview}")
foreach(command IN LISTS commands)
  string(STRIP "${command}" command)
  help_of(text ${command})
  file(APPEND "${PAGE}" ".SS ${command}\n${text}")
endforeach()
file(APPEND "${PAGE}" ".SH EXIT STATUS\n0 for an answer, 1 for bad input, 2 for wrong usage, "
  "and 3 if the database is damaged or too new, or I/O failed.\n")
