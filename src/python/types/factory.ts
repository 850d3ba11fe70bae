// The constructors of types. They intern their results, so equal types are the same object.

import { EMPTY } from "../../common/lists.js";
import { entryOf, Tag } from "./interning.js";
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
import { compareTypes } from "./order.js";

let lastId = 0;

/** Classes, functions and types share one sequence of ids, so a larger id always means a newer object. */
export function nextId(): number {
  return ++lastId;
}

export const UNKNOWN: UnknownType = { kind: "unknown", id: nextId(), built: undefined };
export const NEVER: NeverType = { kind: "never", id: nextId(), built: undefined };
export const NONE: NoneType = { kind: "none", id: nextId(), built: undefined };

/** Missing arguments are Unknown. */
export function instance(info: ClassInfo, given: readonly Type[] = EMPTY): InstanceType {
  const parameters = info.typeParameters;
  const args = given.length === parameters.length ? given : parameters.map((_, index) => given[index] ?? UNKNOWN);
  const entry = entryOf(Tag.Instance, info, args);
  return entry.known() ?? entry.keep({ kind: "instance", id: nextId(), built: undefined, class: info, args });
}

export function selfInstance(info: ClassInfo): InstanceType {
  const args = info.typeParameters;
  const entry = entryOf(Tag.Self, info);
  return (
    entry.known() ?? entry.keep({ kind: "instance", id: nextId(), built: undefined, class: info, args, isSelf: true })
  );
}

export function literal(info: ClassInfo, value: LiteralValue): InstanceType {
  const entry = entryOf(`l${String(value)}`, info);
  return (
    entry.known() ??
    entry.keep({ kind: "instance", id: nextId(), built: undefined, class: info, args: EMPTY, literal: value })
  );
}

export function tuple(items: readonly Type[]): TupleType {
  const entry = entryOf(Tag.Tuple, NEVER, items);
  return entry.known() ?? entry.keep({ kind: "tuple", id: nextId(), built: undefined, items });
}

export function classObject(of: Type): ClassObjectType {
  const entry = entryOf(Tag.Class, of);
  return entry.known() ?? entry.keep({ kind: "class", id: nextId(), built: undefined, instance: of });
}

export function callable({ parameters, parameterSpec, returns }: Signature): CallableType {
  const shape = parameters?.map((p) => `${p.form}:${p.name}${p.optional ? "=" : ""}`).join(" ") ?? "...";
  const entry = entryOf(`c${shape}`, returns, [parameterSpec ?? NEVER, ...(parameters ?? []).map((p) => p.type)]);
  return (
    entry.known() ??
    entry.keep({ kind: "callable", id: nextId(), built: undefined, parameters, parameterSpec, returns })
  );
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
  const { function: info, receiver, closure, returns, dispatch } = fields;
  const entry =
    closure === undefined && !returns && !dispatch
      ? entryOf(Tag.Function, info, receiver ? [receiver] : EMPTY)
      : entryOf(`f${closure ?? ""}${dispatch ?? ""}`, info, [receiver ?? NEVER, returns ?? NEVER]);
  return (
    entry.known() ??
    entry.keep({
      kind: "function",
      id: nextId(),
      built: undefined,
      function: info,
      receiver,
      closure,
      returns,
      dispatch,
    })
  );
}

export function moduleValue(name: string): ModuleType {
  const entry = entryOf(`m${name}`, UNKNOWN);
  return entry.known() ?? entry.keep({ kind: "module", id: nextId(), built: undefined, name });
}

// The next three are not interned: each call makes a distinct type, which the caller must keep.

export function newCell(variable: number): CellType {
  return { kind: "cell", id: nextId(), built: undefined, variable };
}

export function newUnknown(source: number): UnknownType {
  return { kind: "unknown", id: nextId(), built: undefined, source };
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
  return { ...plain, constraints: [], ...details, kind: "typeVariable", id: nextId(), built: undefined, name };
}

export function membersOf(type: Type): readonly Type[] {
  return type.kind === "union" ? type.members : type === NEVER ? [] : [type];
}

export function union(types: readonly Type[]): Type {
  if (types.length === 1) return types[0]!;
  const members = [...new Set(types.flatMap(membersOf))];
  if (members.length <= 1) return members[0] ?? NEVER;
  const entry = entryOf(Tag.Union, NEVER, members.sort(compareTypes));
  return entry.known() ?? entry.keep({ kind: "union", id: nextId(), built: undefined, members });
}
