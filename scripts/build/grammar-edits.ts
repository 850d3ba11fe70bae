// Turns the grammar of @lezer/python, which is made for highlighting, into one that agrees with CPython.
// Invariant: the result has no ambiguity. `syntax/driver.ts` follows a single LR stack.

import { GrammarEditor } from "./grammar-editor.js";

export function editGrammar(upstream: string): string {
  const grammar = new GrammarEditor(upstream);
  editTokens(grammar);
  flattenChains(grammar);
  editExpressions(grammar);
  editParameters(grammar);
  editSimpleStatements(grammar);
  editCompoundStatements(grammar);
  editPatterns(grammar);
  grammar.replaceEverywhere(`"*" expression`, "Starred");
  grammar.add(`Starred { "*" expression }`);
  return grammar.text;
}

/** Whatever depends on context is found by `syntax/scanner.ts` and declared here as external tokens. */
function editTokens(grammar: GrammarEditor): void {
  grammar.replaceRange(
    "@skip {}",
    "@tokens",
    `@external tokens layoutTokens from "./placeholder.js" {
       newline, indent, dedent, String, formatWhole, formatHead, formatMiddle, formatTail,
       matchKeyword, caseKeyword, typeKeyword
     }\n`,
  );
  grammar.replaceRange("// String types", "identifierChar {", "");
  grammar.replaceRange("@external propSource", "@detectDelim", "");
  grammar.replaceEverywhere("@detectDelim", "");
  grammar.remove("FormatConversion", "formatStringSpecChars", "Comment", "skw", "@skip", "space");
  grammar.replaceEverywhere("(newline | eof)", "newline");
  grammar.replaceEverywhere("(dedent | eof)", "dedent");
  for (const word of ["match", "case", "type"]) grammar.replaceEverywhere(`skw<"${word}">`, `${word}Keyword`);

  // A float may end in its point.
  grammar.replaceIn("Number", `("." @digit ("_" | @digit)*)?`, `("." (@digit $[0-9_]*)?)?`);
  // A keyword is not an attribute name.
  grammar.redefine("PropertyName", "identifier");
  // Tokens listed here become nodes that are named by their spelling.
  grammar.replaceIn("@tokens", `";" ":"`, `":" "=" "+" "-" "~" "/" "//" "%" "<<" ">>" "&" "|" "^"`);
}

/** A chain is one node with many children, so its length costs no depth. The tree builder applies precedence. */
function flattenChains(grammar: GrammarEditor): void {
  grammar.remove("@precedence", "binaryTest", "unaryTest");
  grammar.replaceRange("BinaryExpression {\n", "ArgList {", "");
  grammar.replaceRange("expression[@isGroup", "ParenthesizedExpression", "atom {\n");
  grammar.replaceRange("CallExpression {", "VariableName", "");
  grammar.redefine("testInner", "expression | LogicChain");
  grammar.redefine(
    "test",
    `testInner | lambda | ConditionalExpression { testInner otherwise+ lastResort? | testInner lastResort }`,
  );
  grammar.add(`
    otherwise { kw<"if"> testInner kw<"else"> testInner }
    lastResort { kw<"if"> testInner kw<"else"> lambda }
    lambda { LambdaExpression { kw<"lambda"> lambdaParams ":" test } }

    LogicChain { kw<"not">+ expression logicLink* | expression logicLink+ }
    logicLink { (kw<"and"> | kw<"or">) kw<"not">* expression | comparison expression }
    comparison { CompareOp | kw<"in"> | NotIn { kw<"not"> kw<"in"> } | kw<"is"> | IsNot { kw<"is"> kw<"not"> } }

    expression { operand | ArithmeticChain { sign+ operand arithmeticLink* | operand arithmeticLink+ } }
    arithmeticLink { ("+" | "-" | "*" | "@" | "/" | "//" | "%" | "**" | "<<" | ">>" | "&" | "|" | "^") sign* operand }
    sign { "+" | "-" | "~" }

    operand { atom | TrailerChain | AwaitExpression { kw<"await"> (atom | TrailerChain) } }
    TrailerChain { atom (ArgList | Subscript | "." PropertyName)+ }
  `);
}

function editExpressions(grammar: GrammarEditor): void {
  grammar.redefine("NamedExpression", `VariableName ":=" test`);
  grammar.redefine("Subscript", `"[" commaSep<testNamed | Slice | StarredArgument> "]"`);
  grammar.redefine("Slice", `test? ":" test? (":" test?)?`);
  grammar.redefine("argument", `testNamed | Generator | KeywordArgument | StarredArgument | DoubleStarredArgument`);
  grammar.redefine("yield", `kw<"yield"> (expressions? | kw<"from"> test)`);
  for (const rule of ["SetExpression", "SetComprehensionExpression"]) grammar.replaceIn(rule, "test", "testNamed");
  grammar.redefine("compFor", "ForClause+");
  grammar.remove("compIf");
  grammar.add(`
    Generator { testNamed compFor }
    KeywordArgument { VariableName "=" test }
    StarredArgument { "*" test }
    DoubleStarredArgument { "**" test }
    ForClause { kw<"async">? kw<"for"> targets kw<"in"> testInner (kw<"if"> testNoCond)* }
    targets { commaSep<expression | Starred> }

    FormatString { formatWhole | formatHead Field (formatMiddle Field)* formatTail }
    Field { expressions | YieldExpression | Generator { test compFor } }
  `);
}

/** Each parameter gets a node. Their order is checked by the tree builder, which can say what is wrong. */
function editParameters(grammar: GrammarEditor): void {
  grammar.redefine("param", `Param { "/" | "*" | ("*" | "**")? VariableName (":" (test | Starred))? ("=" test)? }`);
  grammar.redefine("lambdaParam", `Param { "/" | "*" | ("*" | "**")? VariableName ("=" test)? }`);
  grammar.redefine("lambdaParams", "commaSep<lambdaParam>?");
  grammar.redefine("TypeParam", `("*" | "**")? VariableName (":" test)? ("=" (test | Starred))?`);
  grammar.replaceEverywhere(`TypeDef { ":" test }`, "");
}

function editSimpleStatements(grammar: GrammarEditor): void {
  grammar.redefine("StatementGroup", `smallStatement ((";" smallStatement)+ ";"? | ";") newline`);
  grammar.replaceRange("PrintStatement", "RaiseStatement", "");
  grammar.replaceIn("smallStatement", "UpdateStatement", `AnnotatedStatement | UpdateStatement`);
  grammar.redefine("AssignStatement", `expressions ("=" assigned)+`);
  grammar.redefine("UpdateStatement", "expressions UpdateOp assigned");
  grammar.redefine("ScopeStatement", `(kw<"nonlocal"> | kw<"global">) VariableName ("," VariableName)*`);
  grammar.redefine("AssertStatement", `kw<"assert"> test ("," test)?`);
  grammar.replaceIn("ImportStatement", "(importList | importedNames)", `ModuleAlias ("," ModuleAlias)*`);
  grammar.redefine("importedNames", `NameAlias ("," NameAlias)*`);
  grammar.redefine("importList", `"(" commaSep<NameAlias> ")"`);
  grammar.add(`
    AnnotatedStatement { expressions ":" test ("=" assigned)? }
    assigned { expressions | YieldExpression }
    ModuleAlias { dottedName (kw<"as"> VariableName)? }
    NameAlias { VariableName (kw<"as"> VariableName)? }
  `);
}

function editCompoundStatements(grammar: GrammarEditor): void {
  grammar.redefine("Decorator", "At testNamed newline");
  grammar.replaceIn("IfStatement", "testNamed?", "testNamed");
  grammar.replaceIn("ForStatement", `commaSep<"*"? expression>`, "targets");
  grammar.replaceIn("ForStatement", "commaSep<test>", "expressions");
  grammar.redefine("TryStatement", `kw<"try"> Body Handler* elseClause? (kw<"finally"> Body)?`);
  // Up to its first `as`, a list of items in parentheses reads like a tuple, so the two rules have to start alike.
  grammar.redefine("WithStatement", `kw<"async">? kw<"with"> (withItem ("," withItem)* | WithItems) Body`);
  grammar.add(`
    Handler { kw<"except"> ("*"? commaSep<test> (kw<"as"> VariableName)?)? Body }
    withItem { test (kw<"as"> (expression | Starred))? }
    WithItems {
      "(" (testNamed | "*" expression) ("," (testNamed | "*" expression))*
      kw<"as"> (expression | Starred) ("," withItem)* ","? ")"
    }
  `);
}

function editPatterns(grammar: GrammarEditor): void {
  grammar.replaceIn("MatchStatement", `"*"? expression`, "commaSep<testNamed | Starred>");
  grammar.replaceIn("MatchClause", "<pattern>", "<patternItem>");
  grammar.replaceIn("Guard", "test", "testNamed");
  grammar.redefine("pattern", `alternatives | AsPattern { alternatives kw<"as"> VariableName }`);
  grammar.replaceIn("LiteralPattern", `ArithOp{"-"}? Number (ArithOp{"+"|"-"} Number)?`, "signedNumber");
  grammar.replaceIn("LiteralPattern", "String", "String+");
  grammar.replaceIn("PatternArgList", `> ")"`, `>? ")"`);
  grammar.redefine("SequencePattern", `"(" commaSep<patternItem>? ")" | "[" commaSep<patternItem>? "]"`);
  grammar.redefine("MappingPattern", `"{" commaSep<constantPattern ":" pattern | "**" VariableName>? "}"`);
  grammar.add(`
    signedNumber { "-"? Number (("+" | "-") Number)? }
    patternItem { pattern | StarPattern { "*" VariableName } }
    alternatives { closedPattern | OrPattern { closedPattern ("|" closedPattern)+ } }
    constantPattern { LiteralPattern | AttributePattern }
    closedPattern { VariableName | constantPattern | SequencePattern | MappingPattern | ClassPattern }
    ClassPattern { (AttributePattern | VariableName) PatternArgList }
  `);
}
