// Builds and interns types.
// Invariant: a type is stored with its newest part, so the types of a finished run are collected with it.

import type {
  CallableType,
  CellType,
  ClassInfo,
  ClassObjectType,
  FunctionType,
  InstanceType,
  LiteralValue,
  ModuleType,
  NeverType,
  NoneType,
  Signature,
  TupleType,
  Type,
  TypeVariable,
  UnknownType,
} from "./model.js";

let lastId = 0;

/** Classes, functions and types share one sequence, so a larger id always means a newer thing. */
export function nextId(): number {
  return ++lastId;
}

export const UNKNOWN: UnknownType = { kind: "unknown", id: nextId() };
export const NEVER: NeverType = { kind: "never", id: nextId() };
export const NONE: NoneType = { kind: "none", id: nextId() };

interface Part {
  readonly id: number;
}

const tables = new WeakMap<Part, Map<string, Type>>();

/** Types made of the three constants alone outlive a run, so their ids depend on earlier runs. Their text does not. */
const lasting = new WeakMap<Part, string>([UNKNOWN, NEVER, NONE].map((type) => [type, type.kind]));

function compare(a: Type, b: Type): number {
  const [first, second] = [lasting.get(a), lasting.get(b)];
  if (first === undefined || second === undefined) return first === second ? a.id - b.id : first === undefined ? -1 : 1;
  return Number(a === NONE) - Number(b === NONE) || (first < second ? -1 : 1);
}

function intern<T extends Type>(tag: string, parts: readonly Part[], build: (id: number) => T): T {
  let newest: Part = UNKNOWN;
  let key = tag;
  for (const part of parts) {
    if (part.id > newest.id) newest = part;
    key += `,${part.id}`;
  }
  let table = tables.get(newest);
  if (!table) tables.set(newest, (table = new Map<string, Type>()));
  let type = table.get(key) as T | undefined;
  if (type) return type;
  table.set(key, (type = build(nextId())));
  if (parts.every((part) => lasting.has(part)))
    lasting.set(type, `${tag}(${parts.map((part) => lasting.get(part)).join()})`);
  return type;
}

/** Missing arguments are Unknown. */
export function instance(info: ClassInfo, given: readonly Type[] = []): InstanceType {
  const parameters = info.typeParameters;
  const args = given.length === parameters.length ? given : parameters.map((_, index) => given[index] ?? UNKNOWN);
  return intern("i", [info, ...args], (id) => ({ kind: "instance", id, class: info, args }));
}

export function selfInstance(info: ClassInfo): InstanceType {
  return intern("s", [info], (id) => ({ kind: "instance", id, class: info, args: info.typeParameters, isSelf: true }));
}

export function literal(info: ClassInfo, value: LiteralValue): InstanceType {
  return intern(`l${String(value)}`, [info], (id) => ({ kind: "instance", id, class: info, args: [], literal: value }));
}

export function tuple(items: readonly Type[]): TupleType {
  return intern("t", items, (id) => ({ kind: "tuple", id, items }));
}

export function classObject(of: Type): ClassObjectType {
  return intern("k", [of], (id) => ({ kind: "class", id, instance: of }));
}

export function callable({ parameters, parameterSpec, returns }: Signature): CallableType {
  const shape = parameters?.map((p) => `${p.form}:${p.name}${p.optional ? "=" : ""}`).join(" ") ?? "...";
  const parts = [returns, parameterSpec ?? NEVER, ...(parameters ?? []).map((p) => p.type)];
  return intern(`c${shape}`, parts, (id) => ({ kind: "callable", id, parameters, parameterSpec, returns }));
}

/** `Callable[[...parameterTypes], returns]`. */
export function simpleCallable(parameterTypes: readonly Type[], returns: Type): CallableType {
  const parameters = parameterTypes.map((type) => ({
    name: "",
    form: "positionalOnly" as const,
    type,
    optional: false,
  }));
  return callable({ parameters, returns });
}

export function functionValue(fields: Omit<FunctionType, "kind" | "id">): FunctionType {
  const parts = [fields.function, fields.receiver ?? NEVER, fields.returns ?? NEVER];
  return intern(`f${fields.closure ?? ""}${fields.dispatch ?? ""}`, parts, (id) => ({
    ...fields,
    kind: "function",
    id,
  }));
}

export function moduleValue(name: string): ModuleType {
  return intern(`m${name}`, [], (id) => ({ kind: "module", id, name }));
}

// The next three are unique by construction: whoever makes one keeps it.

export function newCell(variable: number): CellType {
  return { kind: "cell", id: nextId(), variable };
}

export function newUnknown(source: number): UnknownType {
  return { kind: "unknown", id: nextId(), source };
}

export function newTypeVariable(
  name: string,
  details: Partial<Omit<TypeVariable, "kind" | "id" | "name">> = {},
): TypeVariable {
  const plain = {
    form: "TypeVar",
    moduleName: undefined,
    variance: "invariant",
    bound: undefined,
    default: undefined,
  } as const;
  return { ...plain, constraints: [], ...details, kind: "typeVariable", id: nextId(), name };
}

export function membersOf(type: Type): readonly Type[] {
  return type.kind === "union" ? type.members : type === NEVER ? [] : [type];
}

export function union(types: readonly Type[]): Type {
  const members = [...new Set(types.flatMap(membersOf))];
  if (members.length <= 1) return members[0] ?? NEVER;
  members.sort(compare);
  return intern("u", members, (id) => ({ kind: "union", id, members }));
}
