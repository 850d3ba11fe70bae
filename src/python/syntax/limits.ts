// Nesting is limited because the tree builder recurses over it. Chains are flat in the grammar and have no limit.

/** CPython's own limit. */
export const MAX_BRACKET_DEPTH = 200;

/** CPython's own limit. */
export const MAX_BLOCK_DEPTH = 99;

/** Symbols on the LR stack. This bounds the nesting that needs no brackets: some 660 lambdas in one another. */
export const MAX_PARSER_DEPTH = 2000;
