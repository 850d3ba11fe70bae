// The only importer of Z3. It is handed SMT-LIB scripts, so what `--dump-smt` writes is what was solved.

import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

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

/** The part of the WebAssembly API that Node's types leave out. */
declare const WebAssembly: {
  instantiate(
    bytes: Uint8Array,
    imports: unknown,
  ): Promise<{ module: unknown; instance: { exports: Record<string, unknown> } }>;
};

async function load(): Promise<Api> {
  const [{ init }, bytes] = await Promise.all([
    import("z3-solver"),
    readFile(createRequire(import.meta.url).resolve("z3-solver/build/z3-built.wasm")),
  ]);
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports: unknown, receive: (instance: unknown, module: unknown) => void): object => {
      WebAssembly.instantiate(bytes, imports)
        .then(({ module, instance: { exports } }) => receive({ exports: withCachedTable(exports) }, module))
        .catch(reject);
      return {};
    };
    init({ instantiateWasm }).then(resolve, reject);
  });
}

/** The package checks its function table on every call that may throw, which took a fifth of Z3's time. */
function withCachedTable(exports: Record<string, unknown>): Record<string, unknown> {
  const table = exports.__indirect_function_table as { get(index: number): unknown };
  const entries = new Map<number, unknown>();
  const get = (index: number): unknown => entries.get(index) ?? entries.set(index, table.get(index)).get(index);
  return { ...exports, __indirect_function_table: { get } };
}

/** Each job gets a context of its own, as what Z3 has seen before can sway how it breaks a tie. */
export async function withSolver<T>(job: (run: RunScript) => T): Promise<T> {
  const api = await (loading ??= load());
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
