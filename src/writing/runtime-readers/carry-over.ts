// Added annotations change neither who reads them nor the scopes of a module, so one search serves every pass.

import type { Scope } from "../../python/binding/model.js";
import type { BoundProgram } from "../../python/imports/model.js";
import type { Readers, Reading } from "./model.js";

function scopesOf(program: BoundProgram): Map<string, Scope> {
  const scopes = new Map<string, Scope>();
  const visit = (scope: Scope, place: string): void => {
    scopes.set(place, scope);
    for (const [index, child] of scope.children.entries()) visit(child, `${index} ${place}`);
  };
  for (const module of program.project.modules) visit(program.bound(module).scope, module.path);
  return scopes;
}

/** Gives the same readers for a later text of the program. It keeps nothing of this one alive. */
export function carryOver(readers: Readers, program: BoundProgram): (later: BoundProgram) => Readers {
  const places = [...scopesOf(program)];
  const byPlace = (readings: ReadonlyMap<Scope, Reading>): Map<string, Reading> =>
    new Map(places.flatMap(([place, scope]) => (readings.has(scope) ? [[place, readings.get(scope)!]] : [])));
  return readersAt(...[readers.parameters, readers.results, readers.variables, readers.names].map(byPlace));
}

function readersAt(...byPlace: ReadonlyMap<string, Reading>[]): (later: BoundProgram) => Readers {
  return (later) => {
    const scopes = scopesOf(later);
    const [parameters, results, variables, names] = byPlace.map(
      (readings) => new Map([...readings].map(([place, reading]) => [scopes.get(place)!, reading])),
    );
    return { parameters: parameters!, results: results!, variables: variables!, names: names! };
  };
}
