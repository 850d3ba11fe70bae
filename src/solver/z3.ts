// The only importer of Z3. It is handed SMT-LIB scripts, so what `--dump-smt` writes is what was solved.

interface Runtime {
  _malloc(size: number): number;
  _free(address: number): void;
  _Z3_eval_smtlib2_string(context: unknown, script: number): number;
  UTF8ToString(address: number): string;
  readonly HEAPU8: Uint8Array;
}

export type RunScript = (script: string) => string;

let loading: Promise<{ run: RunScript; stop: () => Promise<void> }> | undefined;

async function load(): NonNullable<typeof loading> {
  const { init, killThreads } = await import("z3-solver");
  const api = await init();
  const { Z3 } = api;
  const runtime = api.em as Runtime;
  const encoder = new TextEncoder();
  const context = Z3.mk_context(Z3.mk_config());
  // The package's own wrapper copies text onto a small stack and starts a thread for each call.
  const run: RunScript = (script) => {
    const bytes = encoder.encode(`(push)\n${script}\n(pop)\0`);
    const address = runtime._malloc(bytes.length);
    runtime.HEAPU8.set(bytes, address);
    const output = runtime.UTF8ToString(runtime._Z3_eval_smtlib2_string(context, address));
    runtime._free(address);
    return output;
  };
  run("(set-option :produce-unsat-cores true)");
  return { run, stop: () => killThreads(runtime) };
}

export async function startSolver(): Promise<RunScript> {
  return (await (loading ??= load())).run;
}

/** Releases Z3, so that the process can exit. */
export async function stopSolver(): Promise<void> {
  const loaded = loading;
  loading = undefined;
  await (await loaded)?.stop();
}
