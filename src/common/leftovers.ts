// Temporary files and child processes, made known to whoever has to clear them away after an interruption.

export type Leftover = { readonly path: string } | { readonly pid: number };

export interface LeftoverNotice {
  readonly leftover: Leftover;
  readonly isGone: boolean;
}

let notify: ((notice: LeftoverNotice) => void) | undefined;

export function watchLeftovers(listener: (notice: LeftoverNotice) => void): void {
  notify = listener;
}

/** Announce a path before making it. Returns what to call once it is gone. */
export function registerLeftover(leftover: Leftover): () => void {
  notify?.({ leftover, isGone: false });
  return () => notify?.({ leftover, isGone: true });
}
