// Z3's build routes every C++ call that may throw through JavaScript, where its exceptions are caught.
// These two small modules do the same inside WebAssembly. Z3 imports `front` before its own table exists;
// `back` is given that table afterwards, and fills in the one of `front`.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import wabt from "wabt";
import { buildFolder } from "./cache.js";
import { packageFolder } from "./packages.js";

/** Emscripten names a trampoline after its signature: the result, then each parameter. */
const VALUE_TYPES: Readonly<Record<string, string>> = { i: "i32", j: "i64", f: "f32", d: "f64" };

function signatureOf(letters: string): string {
  const [result, ...parameters] = [...letters].map((letter) => VALUE_TYPES[letter]);
  return `(param ${parameters.join(" ")})${result ? ` (result ${result})` : ""}`;
}

/** A trampoline takes the index of the function first. */
function withIndex(letters: string): string {
  return signatureOf(`${letters[0]!}i${letters.slice(1)}`);
}

function locals(from: number, to: number): string {
  return Array.from({ length: to - from }, (_, index) => `(local.get ${from + index})`).join(" ");
}

function front(signatures: readonly string[]): string {
  const functions = signatures.map(
    (letters, index) => `(func (export "invoke_${letters}") ${withIndex(letters)}
      (return_call_indirect ${withIndex(letters)} ${locals(0, letters.length)} (i32.const ${index})))`,
  );
  return `(module (table (export "table") ${signatures.length} ${signatures.length} funcref) ${functions.join("\n")})`;
}

function back(signatures: readonly string[]): string {
  const functions = signatures.map((letters) => {
    const result = VALUE_TYPES[letters[0]!];
    return `(func $${letters} ${withIndex(letters)} (local $stack i32)
      (local.set $stack (call $save))
      (try ${result ? `(result ${result})` : ""}
        (do (call_indirect $z3 ${signatureOf(letters)} ${locals(1, letters.length)} (local.get 0)))
        (catch_all
          (call $restore (local.get $stack))
          (call $setThrew (i32.const 1) (i32.const 0))
          ${result ? `(${result}.const 0)` : ""})))`;
  });
  return `(module
    (import "z3" "__indirect_function_table" (table $z3 0 funcref))
    (import "z3" "emscripten_stack_get_current" (func $save (result i32)))
    (import "z3" "_emscripten_stack_restore" (func $restore (param i32)))
    (import "z3" "setThrew" (func $setThrew (param i32 i32)))
    (import "front" "table" (table $front 0 funcref))
    ${functions.join("\n")}
    (elem (table $front) (i32.const 0) func ${signatures.map((letters) => `$${letters}`).join(" ")}))`;
}

export async function generateTrampolines(target: string): Promise<void> {
  const glue = readFileSync(join(packageFolder("z3-solver"), "build", "z3-built.js"), "utf8");
  const signatures = [...glue.matchAll(/^function invoke_(\w+)\(/gm)].map(([, letters]) => letters!);
  const texts = { front: front(signatures), back: back(signatures) };
  const assembler = await wabt();
  buildFolder(target, Object.values(texts), (folder) => {
    for (const [name, text] of Object.entries(texts)) {
      const module = assembler.parseWat(name, text, { exceptions: true, tail_call: true });
      writeFileSync(join(folder, `${name}.wasm`), module.toBinary({}).buffer);
    }
  });
}
