// The only importer of Z3. It is handed SMT-LIB scripts, so what `--dump-smt` writes is what was solved.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { packageFile } from "../../common/package-files.js";
import type { ReplyCache } from "./reply-cache.js";

/** The few functions of Z3's C API that are needed. The package's wrappers for the rest take long to load. */
interface Runtime {
  _Z3_mk_config(): number;
  _Z3_del_config(config: number): void;
  _Z3_mk_context(config: number): number;
  _Z3_del_context(context: number): void;
  _Z3_eval_smtlib2_string(context: number, script: number): number;
  _set_noop_error_handler(context: number): void;
  _malloc(size: number): number;
  _free(address: number): void;
  UTF8ToString(address: number): string;
  readonly HEAPU8: Uint8Array;
}

export type RunScript = (script: string) => string;

const require = createRequire(import.meta.url);

let loading: Promise<Runtime> | undefined;

type Exports = Record<string, unknown>;
type Imports = Record<string, Exports>;

/** The part of the WebAssembly API that Node's types leave out. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  instantiate(module: object, imports?: Imports): Promise<{ exports: Exports }>;
};

let compiling: Promise<object> | undefined;

/** Compiles in the background, so an early call overlaps with parsing. Threads share the result. */
export function compiledZ3(shared?: object): Promise<object> {
  const path = (): string => require.resolve("z3-solver/build/z3-built.wasm");
  return (compiling ??= shared ? Promise.resolve(shared) : WebAssembly.compile(readFileSync(path())));
}

/** Modules that keep Z3's exception handling inside WebAssembly; see `scripts/build/trampolines.ts`. */
function trampolines(name: "front" | "back"): Promise<object> {
  return WebAssembly.compile(readFileSync(packageFile(`out/trampolines/${name}.wasm`)));
}

async function instantiate(module: object, imports: Imports): Promise<unknown> {
  const front = (await WebAssembly.instantiate(await trampolines("front"))).exports;
  const z3 = await WebAssembly.instantiate(module, { ...imports, env: { ...imports.env, ...front } });
  await WebAssembly.instantiate(await trampolines("back"), { z3: z3.exports, front });
  return z3;
}

async function load(): Promise<Runtime> {
  const compiled = compiledZ3();
  const init = require("z3-solver/build/z3-built.js") as (overrides: object) => Promise<Runtime>;
  const module = await compiled;
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports: Imports, receive: (instance: unknown, module: unknown) => void): object => {
      instantiate(module, imports).then((instance) => receive(instance, module), reject);
      return {};
    };
    init({ instantiateWasm }).then(resolve, reject);
  });
}

/** Calls the C API directly, as `z3-solver`'s wrapper copies text onto a small stack and starts a thread per call. */
function evaluate(runtime: Runtime, context: number, script: string): string {
  const bytes = new TextEncoder().encode(`${script}\0`);
  const address = runtime._malloc(bytes.length);
  runtime.HEAPU8.set(bytes, address);
  const output = runtime.UTF8ToString(runtime._Z3_eval_smtlib2_string(context, address));
  runtime._free(address);
  return output;
}

/** Runs a script in a fresh context. Earlier scripts could change how Z3 breaks ties, which would spoil the cache. */
function runAlone(runtime: Runtime, script: string): string {
  const config = runtime._Z3_mk_config();
  const context = runtime._Z3_mk_context(config);
  runtime._Z3_del_config(config);
  // Z3's default error handler prints the error and exits. The reply contains the error anyway.
  runtime._set_noop_error_handler(context);
  // After a `push`, Z3 skips preprocessing that is too slow for small scripts. `set-option` must come before it.
  const [options] = /^(\(set-option .*\n)*/.exec(script)!;
  const output = evaluate(runtime, context, `${options}(push)\n${script.slice(options.length)}`);
  runtime._Z3_del_context(context);
  return output;
}

export async function withSolver<T>(job: (run: RunScript) => T, replies?: ReplyCache): Promise<T> {
  const runtime = await (loading ??= load());
  return job((script) => {
    const cached = replies?.entryFor(script);
    const reply = cached?.reply ?? runAlone(runtime, script);
    cached?.keep(reply);
    return reply;
  });
}

/** Lets go of Z3's memory. It starts no thread of its own, as no script has a time limit. */
export function unloadZ3(): void {
  loading = undefined;
}
