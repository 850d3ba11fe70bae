/** A wrong call, such as a missing path or a bad option. The message is for the user. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** A file that cannot be taken as Python source. The message says why. */
export class UnreadableSource extends Error {
  override readonly name = "UnreadableSource";

  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** A valid file in another language, such as an R notebook. */
export class ForeignSource extends UnreadableSource {}

/** The cause alone, without the code and path that Node puts around a system error. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}
