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

type Exports = Record<string, unknown>;
type Imports = Record<string, Exports>;

/** The part of the WebAssembly API that Node's types leave out. */
declare const WebAssembly: {
  instantiate(bytes: Uint8Array, imports?: Imports): Promise<{ module: unknown; instance: { exports: Exports } }>;
};

/** The same place from `src/solver` and from `out/solver`. `build/trampolines.ts` says what they are for. */
function trampolines(name: "front" | "back"): Promise<Uint8Array> {
  return readFile(new URL(`../../out/trampolines/${name}.wasm`, import.meta.url));
}

async function instantiate(imports: Imports): ReturnType<typeof WebAssembly.instantiate> {
  const front = (await WebAssembly.instantiate(await trampolines("front"))).instance.exports;
  const bytes = await readFile(createRequire(import.meta.url).resolve("z3-solver/build/z3-built.wasm"));
  const z3 = await WebAssembly.instantiate(bytes, { ...imports, env: { ...imports.env, ...front } });
  await WebAssembly.instantiate(await trampolines("back"), { z3: z3.instance.exports, front });
  return z3;
}

async function load(): Promise<Api> {
  const { init } = await import("z3-solver");
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports: Imports, receive: (instance: unknown, module: unknown) => void): object => {
      instantiate(imports).then(({ instance, module }) => receive(instance, module), reject);
      return {};
    };
    init({ instantiateWasm }).then(resolve, reject);
  });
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
