export class PythonSyntaxError extends Error {
  override readonly name = "PythonSyntaxError";

  /** `message` contains no line or column; `offset` indexes the text that was parsed. */
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export function likePython2(message: string): string {
  return `${message} (this looks like Python 2)`;
}
