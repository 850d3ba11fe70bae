// How to call each checker, and how to parse its output.

export const CHECKER_NAMES = ["mypy", "pyright"] as const;
export type CheckerName = (typeof CHECKER_NAMES)[number];

export interface CheckerError {
  /** Absolute, or relative to the folder that the checker ran in. */
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** From 1. */
  readonly column: number;
  /** Just past the last character, where the checker says so. */
  readonly end?: { readonly line: number; readonly column: number };
  readonly rule: string;
  readonly message: string;
}

export interface CheckerDialect {
  readonly configurationFiles: readonly string[];
  /** Whether by default it reads the body of a function only once the signature has an annotation. */
  readonly skipsBareFunctions: boolean;
  flags(interpreter: string | undefined, cacheFolder: string): string[];
  /** Gives `undefined` where the output is not that of a finished check. */
  read(output: string, status: 0 | 1): CheckerError[] | undefined;
}

const MYPY_ERROR = /^(.+?):(?:(\d+):)?(?:(\d+):)?(?:(\d+):(\d+):)? error: (.*?)(?: {2}\[([\w-]+)\])?$/gm;

const mypy: CheckerDialect = {
  configurationFiles: ["mypy.ini", ".mypy.ini"],
  skipsBareFunctions: true,
  flags: (interpreter, cacheFolder) => [
    ...["--no-pretty", "--no-color-output", "--show-column-numbers", "--show-error-end", "--show-error-codes"],
    ...["--cache-dir", cacheFolder],
    ...(interpreter === undefined ? [] : ["--python-executable", interpreter]),
  ],
  read(output, status) {
    const errors = [...output.matchAll(MYPY_ERROR)].map(
      ([, file = "", line = "1", column = "1", endLine, endColumn, message = "", rule = ""]) => {
        const end = endLine ? { line: Number(endLine), column: Number(endColumn) + 1 } : undefined;
        return { file, line: Number(line), column: Number(column), end, rule, message };
      },
    );
    // A Python that cannot start mypy exits with 1 too.
    return status === 1 && errors.length === 0 ? undefined : errors;
  },
};

interface PyrightReport {
  readonly summary: { readonly filesAnalyzed: number };
  readonly generalDiagnostics: readonly {
    readonly file: string;
    readonly severity: string;
    readonly message: string;
    readonly rule?: string;
    readonly range?: Readonly<Record<"start" | "end", { readonly line: number; readonly character: number }>>;
  }[];
}

const pyright: CheckerDialect = {
  configurationFiles: ["pyrightconfig.json"],
  skipsBareFunctions: false,
  flags: (interpreter) => ["--outputjson", ...(interpreter === undefined ? [] : ["--pythonpath", interpreter])],
  read(output) {
    try {
      // The wrapper from PyPI may print a notice first.
      const { summary, generalDiagnostics } = JSON.parse(output.slice(output.search(/^\{/m))) as PyrightReport;
      if (summary.filesAnalyzed === 0) return undefined;
      return generalDiagnostics
        .filter(({ severity }) => severity === "error")
        .map(({ file, range, rule = "", message }) => {
          const [start, end] = [range?.start, range?.end].map((at) => ({
            line: (at?.line ?? 0) + 1,
            column: (at?.character ?? 0) + 1,
          }));
          return { file, ...start!, end, rule, message };
        });
    } catch {
      return undefined;
    }
  },
};

export const DIALECTS: Readonly<Record<CheckerName, CheckerDialect>> = { mypy, pyright };
