// The typed tree. It follows CPython's `ast`, so the two can be compared node for node.
// Invariant: offsets index the UTF-16 text that was parsed; identifiers are NFKC-normalised.

export interface Span {
  readonly start: number;
  readonly end: number;
}

type NodeOf<Kind extends string, Fields = unknown> = Span & { readonly kind: Kind } & Readonly<Fields>;
type Block = readonly Statement[];
type Expressions = readonly Expression[];

/** A name that is not an expression: of a function, member, keyword or import. */
export type Identifier = NodeOf<"Identifier", { text: string }>;

export type BinaryOperator = "+" | "-" | "*" | "@" | "/" | "//" | "%" | "**" | "<<" | ">>" | "&" | "|" | "^";
export type UnaryOperator = "+" | "-" | "~" | "not";
export type CompareOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "is not" | "in" | "not in";

/** Adjacent strings are joined and escapes decoded. Bytes hold one character per byte. */
export type ConstantValue =
  | { readonly type: "None" | "Ellipsis" }
  | { readonly type: "bool"; readonly value: boolean }
  | { readonly type: "int"; readonly value: bigint }
  | { readonly type: "float" | "complex"; readonly value: number }
  | { readonly type: "str" | "bytes"; readonly value: string };

export type Name = NodeOf<"Name", { id: string }>;
export type Constant = NodeOf<"Constant", { value: ConstantValue }>;
/** An f-string or t-string. `values` are its replacement fields in order, those in format specs included. */
export type FormatString = NodeOf<"FormatString", { template: boolean; values: Expressions }>;
export type Attribute = NodeOf<"Attribute", { value: Expression; name: Identifier }>;
export type Subscript = NodeOf<"Subscript", { value: Expression; index: Expression }>;
export type Slice = NodeOf<"Slice", { lower?: Expression; upper?: Expression; step?: Expression }>;
export type Starred = NodeOf<"Starred", { value: Expression }>;
export type Tuple = NodeOf<"Tuple", { items: Expressions }>;
export type List = NodeOf<"List", { items: Expressions }>;
export type SetDisplay = NodeOf<"Set", { items: Expressions }>;
/** An entry without a key is `**value`. */
export type DictEntry = NodeOf<"DictEntry", { key?: Expression; value: Expression }>;
export type Dict = NodeOf<"Dict", { entries: readonly DictEntry[] }>;
export type ForClause = NodeOf<
  "ForClause",
  { isAsync: boolean; target: Expression; iterable: Expression; conditions: Expressions }
>;
/** `key` is present for the `dict` form alone. */
export type Comprehension = NodeOf<
  "Comprehension",
  { form: "list" | "set" | "dict" | "generator"; key?: Expression; element: Expression; clauses: readonly ForClause[] }
>;
export type BinOp = NodeOf<"BinOp", { left: Expression; operator: BinaryOperator; right: Expression }>;
export type UnaryOp = NodeOf<"UnaryOp", { operator: UnaryOperator; operand: Expression }>;
export type BoolOp = NodeOf<"BoolOp", { operator: "and" | "or"; values: Expressions }>;
export type Compare = NodeOf<
  "Compare",
  { left: Expression; operators: readonly CompareOperator[]; comparators: Expressions }
>;
export type IfExp = NodeOf<"IfExp", { test: Expression; body: Expression; orElse: Expression }>;
export type NamedExpr = NodeOf<"NamedExpr", { target: Name; value: Expression }>;
/** `name` is present for the `keyword` form alone; `value` excludes the stars. */
export type Argument = NodeOf<
  "Argument",
  { form: "positional" | "keyword" | "*" | "**"; name?: Identifier; value: Expression }
>;
export type Call = NodeOf<"Call", { callee: Expression; args: readonly Argument[] }>;
export type Lambda = NodeOf<"Lambda", { parameters: readonly Parameter[]; body: Expression }>;
export type Await = NodeOf<"Await", { value: Expression }>;
export type Yield = NodeOf<"Yield", { value?: Expression }>;
export type YieldFrom = NodeOf<"YieldFrom", { value: Expression }>;

export type Expression =
  | Name
  | Constant
  | FormatString
  | Attribute
  | Subscript
  | Slice
  | Starred
  | Tuple
  | List
  | SetDisplay
  | Dict
  | Comprehension
  | BinOp
  | UnaryOp
  | BoolOp
  | Compare
  | IfExp
  | NamedExpr
  | Call
  | Lambda
  | Await
  | Yield
  | YieldFrom;

export type ParameterForm = "positionalOnly" | "standard" | "*" | "keywordOnly" | "**";
/** The bare `/` and `*` markers are not parameters. */
export type Parameter = NodeOf<
  "Parameter",
  { form: ParameterForm; name: Identifier; annotation?: Expression; default?: Expression }
>;
export type TypeParameter = NodeOf<
  "TypeParameter",
  { form: "TypeVar" | "TypeVarTuple" | "ParamSpec"; name: Identifier; bound?: Expression; default?: Expression }
>;

/** Spans from `def` or `async`, without the decorators. */
export type FunctionDef = NodeOf<
  "FunctionDef",
  {
    isAsync: boolean;
    decorators: Expressions;
    name: Identifier;
    typeParameters: readonly TypeParameter[];
    parameters: readonly Parameter[];
    /** The offset just past the `)` of the parameter list. */
    parametersEnd: number;
    returns?: Expression;
    body: Block;
  }
>;
export type ClassDef = NodeOf<
  "ClassDef",
  {
    decorators: Expressions;
    name: Identifier;
    typeParameters: readonly TypeParameter[];
    args: readonly Argument[];
    body: Block;
  }
>;
export type Assign = NodeOf<"Assign", { targets: Expressions; value: Expression }>;
export type AnnAssign = NodeOf<"AnnAssign", { target: Expression; annotation: Expression; value?: Expression }>;
export type AugAssign = NodeOf<"AugAssign", { target: Expression; operator: BinaryOperator; value: Expression }>;
export type TypeAlias = NodeOf<
  "TypeAlias",
  { name: Name; typeParameters: readonly TypeParameter[]; value: Expression }
>;
export type ExpressionStatement = NodeOf<"Expr", { value: Expression }>;
export type Return = NodeOf<"Return", { value?: Expression }>;
export type Delete = NodeOf<"Delete", { targets: Expressions }>;
export type Raise = NodeOf<"Raise", { exception?: Expression; cause?: Expression }>;
export type Assert = NodeOf<"Assert", { test: Expression; message?: Expression }>;
/** `elif` is an `If` alone in `orElse`. */
export type If = NodeOf<"If", { test: Expression; body: Block; orElse: Block }>;
export type While = NodeOf<"While", { test: Expression; body: Block; orElse: Block }>;
export type For = NodeOf<
  "For",
  { isAsync: boolean; target: Expression; iterable: Expression; body: Block; orElse: Block }
>;
export type WithItem = NodeOf<"WithItem", { manager: Expression; target?: Expression }>;
export type With = NodeOf<"With", { isAsync: boolean; items: readonly WithItem[]; body: Block }>;
export type ExceptHandler = NodeOf<"ExceptHandler", { type?: Expression; name?: Name; body: Block }>;
export type Try = NodeOf<
  "Try",
  { isStar: boolean; body: Block; handlers: readonly ExceptHandler[]; orElse: Block; finalBody: Block }
>;
/** `name` is dotted, or `*`. */
export type ImportAlias = NodeOf<"ImportAlias", { name: string; asName?: string }>;
export type Import = NodeOf<"Import", { names: readonly ImportAlias[] }>;
/** `module` is empty in `from . import x`; `level` counts the dots. */
export type ImportFrom = NodeOf<"ImportFrom", { level: number; module: string; names: readonly ImportAlias[] }>;
export type ScopeStatement = NodeOf<"Global" | "Nonlocal", { names: readonly Identifier[] }>;
export type Jump = NodeOf<"Pass" | "Break" | "Continue">;
export type MatchCase = NodeOf<"MatchCase", { pattern: Pattern; guard?: Expression; body: Block }>;
export type Match = NodeOf<"Match", { subject: Expression; cases: readonly MatchCase[] }>;

export type Statement =
  | FunctionDef
  | ClassDef
  | Assign
  | AnnAssign
  | AugAssign
  | TypeAlias
  | ExpressionStatement
  | Return
  | Delete
  | Raise
  | Assert
  | If
  | While
  | For
  | With
  | Try
  | Import
  | ImportFrom
  | ScopeStatement
  | Jump
  | Match;

/** A literal, `None`, `True`, `False` or a dotted name. */
export type MatchValue = NodeOf<"MatchValue", { value: Expression }>;
export type MatchSequence = NodeOf<"MatchSequence", { patterns: readonly Pattern[] }>;
export type MatchMapping = NodeOf<"MatchMapping", { keys: Expressions; patterns: readonly Pattern[]; rest?: Name }>;
export type MatchClass = NodeOf<
  "MatchClass",
  {
    class: Expression;
    patterns: readonly Pattern[];
    keywordNames: readonly Identifier[];
    keywordPatterns: readonly Pattern[];
  }
>;
export type MatchStar = NodeOf<"MatchStar", { name?: Name }>;
/** With neither field this is `_`. */
export type MatchAs = NodeOf<"MatchAs", { pattern?: Pattern; name?: Name }>;
export type MatchOr = NodeOf<"MatchOr", { patterns: readonly Pattern[] }>;
export type Pattern = MatchValue | MatchSequence | MatchMapping | MatchClass | MatchStar | MatchAs | MatchOr;

/** Spans from the `#` to the end of the line. */
export type Comment = NodeOf<"Comment", { text: string }>;
export type Module = NodeOf<"Module", { body: Block; comments: readonly Comment[] }>;

export type Node =
  | Module
  | Statement
  | Expression
  | Pattern
  | Parameter
  | TypeParameter
  | Argument
  | DictEntry
  | ForClause
  | WithItem
  | ExceptHandler
  | ImportAlias
  | MatchCase;
