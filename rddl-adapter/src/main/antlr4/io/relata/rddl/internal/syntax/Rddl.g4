// RDDL, with pyRDDLGym's precedence. Words that mean something in one place only (fluent kinds,
// functions, distributions) are plain names here, so that the checker can suggest the right one.
grammar Rddl;

file : block* EOF ;

policy : cpf* EOF ;

block
  : 'domain' NAME '{' domainSection* '}' ';'?            # domainBlock
  | 'non-fluents' NAME '{' instanceSection* '}' ';'?     # nonFluentsBlock
  | 'instance' NAME '{' instanceSection* '}' ';'?        # instanceBlock
  ;

domainSection
  : 'requirements' '='? '{' (NAME (',' NAME)*)? '}' ';'  # requirements
  | 'types' '{' typeDeclaration* '}' ';'                 # types
  | 'objects' '{' objectList* '}' ';'                    # domainObjects
  | 'pvariables' '{' fluentDeclaration* '}' ';'          # fluents
  | ('cpfs' | 'cdfs') '{' cpf* '}' ';'                   # cpfs
  | 'reward' '=' expr ';'                                # reward
  | kind=('action-preconditions' | 'state-action-constraints' | 'state-invariants' | 'termination')
    '{' (expr ';')* '}' ';'                              # conditions
  ;

typeDeclaration : NAME ':' (parent=NAME | '{' (symbols | first=ENUM '..' last=ENUM) '}') ';' ;

fluentDeclaration
  : name=NAME ('(' (parameters+=NAME (',' parameters+=NAME)*)? ')')? ':'
    '{' kind=NAME ',' range=NAME (',' option)* '}' ';'
  ;

option : key=('default' | NAME) '=' literal ;

cpf : name=(NAME | PRIMED) ('(' (VARIABLE (',' VARIABLE)*)? ')')? '=' expr ';' ;

instanceSection
  : 'domain' '=' NAME ';'                                # domainLink
  | 'non-fluents' '=' NAME ';'                           # nonFluentsLink
  | 'objects' '{' objectList* '}' ';'                    # objects
  | kind=('non-fluents' | 'init-state') '{' assignment* '}' ';'  # assignments
  | 'max-nondef-actions' '=' limit=(INTEGER | 'pos-inf') ';'     # maxNondefActions
  | 'horizon' '=' (limit=(INTEGER | 'pos-inf') ';' | 'terminate-when' '(' expr ')' ';'?)  # horizon
  | 'discount' '=' value=(INTEGER | REAL) ';'            # discount
  ;

objectList : NAME ':' '{' symbols '}' ';' ;

symbols : names+=(NAME | ENUM | DOLLAR) (',' names+=(NAME | ENUM | DOLLAR))* ;

assignment : negated='~'? NAME ('(' symbols? ')')? ('=' literal)? ';' ;

literal
  : sign=('-' | '+')? value=(INTEGER | REAL)
  | value=('true' | 'false' | 'pos-inf' | 'neg-inf' | NAME | ENUM | DOLLAR)
  ;

// Tightest first. A prefix form that comes late reaches as far to the right as it can.
expr
  : op=('-' | '+' | '~') expr                                            # unary
  | expr op=('*' | '/') expr                                             # binary
  | expr op=('+' | '-') expr                                             # binary
  | expr op=('==' | '~=' | '<' | '<=' | '>' | '>=') expr                 # binary
  | expr op=('^' | '&') expr                                             # binary
  | expr op='|' expr                                                     # binary
  | expr op='=>' expr                                                    # binary
  | expr op='<=>' expr                                                   # binary
  | NAME '_' '{' binding (',' binding)* '}' expr                         # aggregation
  | 'if' expr 'then' expr 'else' expr                                    # conditional
  | 'switch' '(' expr ')' '{' switchCase (',' switchCase)* '}'           # selection
  | NAME '[' axis ',' axis ']' '[' expr ']'                              # matrix
  | NAME '[' expr (',' expr)* ']' ('(' argument (',' argument)* ')')?    # function
  | name=(NAME | PRIMED) ('(' (argument (',' argument)*)? ')')?          # call
  | ('(' expr ')' | '[' expr ']')                                        # group
  | value=(INTEGER | REAL | 'true' | 'false' | 'pos-inf' | 'neg-inf' | ENUM | DOLLAR | VARIABLE | '_')  # atom
  ;

binding : VARIABLE ':' NAME ;

axis : NAME '=' VARIABLE ;

// The second form is a value of a Discrete distribution, with its probability.
argument : expr (':' expr)? ;

switchCase : ('case' label=(ENUM | NAME | DOLLAR) | 'default') ':' expr ;

NAME : LETTER TAIL? ;
PRIMED : NAME '\'' ;
VARIABLE : '?' ALPHANUMERIC TAIL? ;
ENUM : '@' ALPHANUMERIC TAIL? ;
DOLLAR : '$' NAME ;
INTEGER : [0-9]+ ;
REAL : [0-9]* '.' [0-9]+ ;

COMMENT : '//' ~'\n'* -> skip ;
SPACE : [ \t\n\f]+ -> skip ;
STRAY : . ;

fragment LETTER : [a-zA-Z] ;
fragment ALPHANUMERIC : [a-zA-Z0-9] ;
fragment TAIL : [a-zA-Z0-9_-]* ALPHANUMERIC ;
