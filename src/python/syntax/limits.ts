// Nesting is limited because the tree builder recurses over it. Chains are flat in the grammar and have no limit.

/** CPython's own limit. */
export const MAX_BRACKET_DEPTH = 200;

/** CPython's own limit. */
export const MAX_BLOCK_DEPTH = 99;

/** The size of the LR stack. It limits nesting that needs no brackets, to about 660 nested lambdas. */
export const MAX_PARSER_DEPTH = 2000;
