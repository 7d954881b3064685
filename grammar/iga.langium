grammar Iga

// Blocks, kinds and settings are data (solver/model/spec.ts), so the grammar knows none of them.
// Each statement is parsed alone (syntax/), so that a fault never spreads to the next.

entry File:
    statements+=Statement*;

Statement:
    Title | Let | State | Patch | Import | Slit | Material | Formulation | Mesh | Boundary | Section | Output | Study;

Title:
    'model' text=STRING;

Let:
    'let' name=ID '=' value=Expression;

State:
    'state' name=ID block=Block;

Patch:
    'patch' name=ID ('=' shape=Label)? block=Block;

Import:
    'import' path=Text;

Slit:
    'slit' parts+=Part (',' parts+=Part)*;

Material:
    'material' kind=Name ('in' patches+=Label (',' patches+=Label)*)? block=Block;

Formulation:
    'formulation' kind=Name block=Block?;

Mesh:
    'mesh' ('in' patches+=Label (',' patches+=Label)*)? block=Block;

// Without a selection it is an imported file's boundary of that name.
Boundary:
    'boundary' name=ID
    ('on' (all?='all' | parts+=Part (',' parts+=Part)*) | 'where' condition=Expression)?
    block=Block?;

Section:
    keyword=('loads' | 'exact' | 'solve') block=Block;

Output:
    'output' name=ID '=' value=Expression;

Study:
    'study' block=Block;

// A side, an edge or a corner of a patch (`P.u1.v0`), or an imported boundary.
Part:
    owner=Label ('.' ends+=Label)*;

Label:
    text=ID;

Block:
    {infer Block} '{' (settings+=Setting ','?)* '}';

Setting:
    key=Label ':' value=Expression;

// A chain stays flat, however long, and lowering applies the precedence: `* /`, `+ -`, comparisons, `and`, `or`.
// A rule for each level would take three times as long over a net of control points.
Expression:
    Operand ({infer Chain.operands+=current}
        (operators+=('*' | '/' | '+' | '-' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'and' | 'or') operands+=Operand)+)?;

Relation infers Expression:
    Operand ({infer Chain.operands+=current}
        (operators+=('*' | '/' | '+' | '-' | '==' | '!=' | '<' | '<=' | '>' | '>=') operands+=Operand)+)?;

Operand infers Expression:
    {infer Prefix} operator=('-' | '+') operand=Operand
    | {infer Prefix} operator='not' operand=Relation
    | Primary
        ({infer Component.vector=current} '.' axis=Label | {infer Probe.field=current} 'at' point=Point)*
        ({infer Power.base=current} '^' exponent=Operand)?;

Primary infers Expression:
    {infer Numeral} digits=NUMBER | Text | Call | Name | Tuple | List;

Point infers Expression:
    Tuple | Name;

Text:
    text=STRING;

Name:
    text=(ID | 'exact');

Call:
    callee=Label '(' (args+=Expression (',' args+=Expression)*)? ')';

// One item is a bracketed expression; more are a vector.
Tuple:
    '(' items+=Expression (',' items+=Expression)* ')';

List:
    {infer List} '[' (items+=Expression (',' items+=Expression)* ','?)? ']';

hidden terminal SPACE: /\s+/;
hidden terminal LINE_COMMENT: /\/\/[^\n\r]*/;
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?\*\/|\/\*[\s\S]*/;

// `d` is Fortran's exponent.
terminal NUMBER: /(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?/;
// There are no escapes, so that a Windows path needs none.
terminal STRING: /"[^"\n\r]*"?/;
terminal ID: /[A-Za-z_\u00B5\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u2100-\u214F\u3040-\uD7FF][\w\u00B5\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u1FFF\u2080-\u209C\u2100-\u214F\u3040-\uD7FF]*/;

// Not part of the language: these are read only to be explained.
hidden terminal FOREIGN_COMMENT: /[#%][^\n\r]*/;
hidden terminal STRAY: /\S/;
