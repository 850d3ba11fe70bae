// The only importer of Z3. It is handed SMT-LIB scripts, so what `--dump-smt` writes is what was solved.

interface Runtime {
  _malloc(size: number): number;
  _free(address: number): void;
  _Z3_eval_smtlib2_string(context: unknown, script: number): number;
  UTF8ToString(address: number): string;
  readonly HEAPU8: Uint8Array;
}

export type RunScript = (script: string) => string;

type Api = Awaited<ReturnType<typeof import("z3-solver").init>>;

let loading: Promise<Api> | undefined;

/** Each job gets a context of its own, as what Z3 has seen before can sway how it breaks a tie. */
export async function withSolver<T>(job: (run: RunScript) => T): Promise<T> {
  const api = await (loading ??= import("z3-solver").then(({ init }) => init()));
  const { Z3 } = api;
  const runtime = api.em as Runtime;
  const config = Z3.mk_config();
  const context = Z3.mk_context(config);
  Z3.del_config(config);
  // The package's own wrapper copies text onto a small stack and starts a thread for each call.
  const evaluate = (script: string): string => {
    const bytes = new TextEncoder().encode(`${script}\0`);
    const address = runtime._malloc(bytes.length);
    runtime.HEAPU8.set(bytes, address);
    const output = runtime.UTF8ToString(runtime._Z3_eval_smtlib2_string(context, address));
    runtime._free(address);
    return output;
  };
  const seen = new Set<string>();
  try {
    // Options can only be set before the first `push`.
    return job((script) => {
      const [options] = /^(\(set-option .*\n)*/.exec(script)!;
      const isNew = !seen.has(options);
      seen.add(options);
      return evaluate(`${isNew ? options : ""}(push)\n${script.slice(options.length)}\n(pop)`);
    });
  } finally {
    Z3.del_context(context);
  }
}

/** Releases Z3, so that the process can exit. */
export async function stopSolver(): Promise<void> {
  const api = await loading;
  loading = undefined;
  if (api) await (await import("z3-solver")).killThreads(api.em);
}
