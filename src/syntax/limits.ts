// Nesting is limited because the tree builder recurses over it. Chains are flat in the grammar and have no limit.

/** CPython's own limit. */
export const MAX_BRACKET_DEPTH = 200;

/** CPython's own limit. */
export const MAX_BLOCK_DEPTH = 99;

/**
 * Unfinished constructs on the LR stack, which bounds what brackets do not, such as a lambda in a lambda.
 * From 2,800 on, Lezer would cut the stack short without a word.
 */
export const MAX_PARSER_DEPTH = 1500;
