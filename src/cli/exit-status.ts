// Exit statuses. Scripts depend on them.

export const DONE = 0;
/** A conflict, a difference, or a file that had to be skipped. */
export const PROBLEMS_FOUND = 1;
/** A wrong call or an internal failure. */
export const FAILURE = 2;
