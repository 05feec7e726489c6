// The .mfd language, which is also the text of the IR. Words such as `mixer`
// are not reserved: the front end looks them up, so they stay usable as names.
grammar Mfd;

// The parser gives these types to their words only where no name could stand.
tokens { TOGETHER, AT, TO, EVERY, IF, ELSE, HOLD, PROGRAM, ACTION }

file : version? (IMPORT STRING ';')* design+ EOF ;

design : kind=WORD name block ;
// The value of a -D option.
definition : expr EOF ;

version : FORMAT NUMBER ';' ;
block : '{' statement* '}' ;

statement
  : param | loop | branch | hold | let | use | connect
  | program | action | command
  ;

param : PARAM name '=' expr ';' ;
loop : TOGETHER? FOR range (',' range)* (EVERY expr)? block ;
branch : IF test block (ELSE (block | branch))? ;
test : expr COMPARISON expr | '(' test ')' ;
// Also a program's `wait`.
hold : HOLD FOR? expr ';' ;
program : PROGRAM name block ;
action : ACTION refs ('->' refs)* (FOR expr)? ';' ;
range : name IN expr '..' expr ;
let : LET element '=' (call attributes? | expr) ';' ;
call : WORD '(' (argument (',' argument)*)? ')' (FOR expr)? ;
// With `of`, the first value is the second's share of a mix.
argument : value (measure=WORD? OF value | AT expr | TO WORD)? ;
value : call attributes? | expr ;
use : USE budget (',' budget)* ';' ;
budget : (literal | element) kind=WORD ;
connect : refs ('->' refs)+ attributes? ';' ;
command : WORD refs? attributes? ';' ;

attributes : '(' (attribute (',' attribute)* ','?)? ')' ;
attribute : name '=' expr ;

refs : ref (',' ref)* ;
ref : element ('.' element)? ;
element : name ('[' index (',' index)* ']')? ;
index : expr ('..' expr)? ;

expr
  : <assoc=right> expr op='^' expr    # Binary
  | '-' expr                          # Negate
  | expr op=('*' | '/' | '%') expr    # Binary
  | expr op=('+' | '-') expr          # Binary
  | literal unit=WORD?                # Measured
  | WORD '(' expr (',' expr)* ')'     # Apply
  | ref                               # Reference
  ;

literal
  : NUMBER                            # Number
  | '(' expr (',' expr)* ')'          # Tuple
  | '[' (expr (',' expr)* ','?)? ']'  # List
  ;

name : WORD | STRING | FORMAT | PARAM | FOR | IN | LET | USE | IMPORT | OF ;

FORMAT : 'format' ;
PARAM : 'param' ;
FOR : 'for' ;
IN : 'in' ;
LET : 'let' ;
USE : 'use' ;
IMPORT : 'import' ;
OF : 'of' ;

COMPARISON : [<>] '='? ;
NUMBER : [0-9]+ ('.' [0-9]+)? ([eE] [+-]? [0-9]+)? ;
WORD : (LETTER | [_\u00B0]) (LETTER | [\p{M}\p{N}_])* ;
// Named once, since every start of the program takes milliseconds to load it.
fragment LETTER : [\p{L}] ;
STRING : '"' (~["\\\r\n] | '\\' ["\\])* '"' ;

COMMENT : '#' ~[\r\n]* -> skip ;
SPACE : [ \t\r\n]+ -> skip ;
// Left for the parser to complain about, with its position.
STRAY : . ;
