// Both dialects of MINT. The words of a primitive's name are not reserved, since
// files also give capitalised names to their components.
grammar Mint;

file
  : IMPORT* '3D'? 'DEVICE' name=WORD (IMPORT | via | component | layer | BEHAVIOR)* EOF
  ;

via : 'VIA' names param* ';' ;

layer : 'LAYER' kind=WORD (statement | IMPORT)* 'END' 'LAYER' ;

statement : via | channel | array | position | terminal | component ;

// Its entity, such as ROUNDED CHANNEL, says only how it is made.
channel : word+ name=WORD 'from' target 'to' target (',' target)* param* ';' ;

target : WORD NUMBER? ;

// With no type, its members are declared elsewhere.
array
  : orientation=WORD? kind=('BANK' | 'GRID') names
    ('of' (counts+=NUMBER (',' counts+=NUMBER)?)? word* span?)?
    param* ';'
  ;

position : WORD 'SET' coordinate ('SET'? coordinate)* ';' ;

coordinate : WORD NUMBER ;

// The first dialect numbers a module's terminal, and the second names its pin.
terminal
  : 'TERMINAL' (number=NUMBER name=WORD WORD? | name=WORD pin=NUMBER) ';'
  ;

// An orientation if any, the type, and the first name are all plain words.
component : word+ (',' names)? (span | 'on' on=WORD)? param* ';' ;

word : WORD | '3DVALVE' ;

span : NUMBER 'to' NUMBER ;

names : WORD (',' WORD)* ;

param : key=WORD '=' value=(NUMBER | WORD) ;

// The line has no semicolon to end it.
IMPORT : 'IMPORT' [ \t] ~[#\r\n]* ;
// A valve program, which a few files of the first dialect have.
BEHAVIOR : 'BEHAVIOR' SPACE .*? 'END' SPACE 'BEHAVIOR' ;

NUMBER : '-'? [0-9]+ ('.' [0-9]*)? ([eE] [+-]? [0-9]+)? ;
WORD : (LETTER | '_') (LETTER | [\p{M}\p{N}_])* ;
fragment LETTER : [\p{L}] ;
COMMENT : '#' ~[\r\n]* -> skip ;
SPACE : [ \t\r\n]+ -> skip ;

// Left for the parser to complain about, with its position.
STRAY : . ;
