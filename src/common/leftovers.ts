// Registers temporary files and child processes, so that the main thread can remove them after an interruption.

export type Leftover = { readonly path: string } | { readonly pid: number };

export interface LeftoverNotice {
  readonly leftover: Leftover;
  readonly isGone: boolean;
}

let notify: ((notice: LeftoverNotice) => void) | undefined;

export function watchLeftovers(listener: (notice: LeftoverNotice) => void): void {
  notify = listener;
}

/** Register a path before creating it. Call the returned function once the leftover is gone. */
export function registerLeftover(leftover: Leftover): () => void {
  notify?.({ leftover, isGone: false });
  return () => notify?.({ leftover, isGone: true });
}
