// Added annotations change neither who reads them nor the scopes of a module, so one search serves every pass.

import type { Scope } from "../../python/binding/model.js";
import type { BoundProgram } from "../../python/imports/model.js";
import type { Readers, Reading } from "./model.js";

function scopesOf(program: BoundProgram): Map<string, Scope> {
  const scopes = new Map<string, Scope>();
  const visit = (scope: Scope, key: string): void => {
    scopes.set(key, scope);
    for (const [index, child] of scope.children.entries()) visit(child, `${index} ${key}`);
  };
  for (const module of program.project.modules) visit(program.bound(module).scope, module.path);
  return scopes;
}

/** Returns a function that maps the readers onto a later pass's program. It holds no reference to this program. */
export function carryOver(readers: Readers, program: BoundProgram): (later: BoundProgram) => Readers {
  const keyed = [...scopesOf(program)];
  const byKey = (readings: ReadonlyMap<Scope, Reading>): Map<string, Reading> =>
    new Map(keyed.flatMap(([key, scope]) => (readings.has(scope) ? [[key, readings.get(scope)!]] : [])));
  return readersAt(...[readers.parameters, readers.results, readers.variables, readers.names].map(byKey));
}

function readersAt(...byKey: ReadonlyMap<string, Reading>[]): (later: BoundProgram) => Readers {
  return (later) => {
    const scopes = scopesOf(later);
    const [parameters, results, variables, names] = byKey.map(
      (readings) => new Map([...readings].map(([key, reading]) => [scopes.get(key)!, reading])),
    );
    return { parameters: parameters!, results: results!, variables: variables!, names: names! };
  };
}
