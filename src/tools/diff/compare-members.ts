// Judges the changes to a class's members that need the class: additions, removals, hashing and constructors.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import { NONE, selfInstance } from "../../python/types/factory.js";
import type { Subtyping } from "../../python/types/subtype.js";
import { GETITEM_FALLBACKS } from "../../writing/stubs/attributes.js";
import { compareShapes, isAbstract } from "./compare-shapes.js";
import { CONSTRUCTOR, type MemberShape, memberShape } from "./members.js";
import { breaking, type Difference, isBreaking, safe, undecided } from "./model.js";
import { nounOf } from "./print.js";
import type { Shape } from "./shapes.js";

export function shapeIn(info: DeclaredClass, name: string): MemberShape | undefined {
  return memberShape(selfInstance(info), name, selfInstance(info));
}

/** Whether users have to define the member, even a private one: it is abstract, in a protocol or in a typed dict. */
export function mustBeDefined(info: DeclaredClass, name: string): boolean {
  if (info.recordKind === "typedDict" || info.protocolMembers.includes(name)) return true;
  const shape = name === CONSTRUCTOR ? undefined : shapeIn(info, name)?.shape;
  return shape !== undefined && isAbstract(shape);
}

/** Whether the member holds a pydantic model's settings. Those are compared by what they do, not as members. */
export function holdsSettings({ recordKind }: DeclaredClass, name: string): boolean {
  return recordKind === "pydantic" && (name === "Config" || name === "model_config");
}

export function memberRemoved(old: DeclaredClass, now: DeclaredClass, shape: Shape): Difference {
  return now.hasUnknownBase && !old.hasUnknownBase
    ? undecided("it can only come from a base class that is unknown")
    : breaking(`the ${nounOf(shape)} was removed`);
}

export function memberAdded(old: DeclaredClass, now: DeclaredClass, name: string, shape: Shape): Difference {
  if (GETITEM_FALLBACKS.test(name) && old.has("__getitem__") && shape.kind === "attribute" && shape.read === NONE)
    return breaking("it is now `None`, so `__getitem__` no longer stands in for it");
  const text = `the ${nounOf(shape)} is new`;
  if (old.isProtocol && now.isProtocol) return breaking(`${text}, and whatever fitted the protocol now needs it`);
  if (isAbstract(shape)) return breaking(`${text} and abstract, so subclasses must define it`);
  return shape.kind === "attribute" && shape.isRequired ? breaking(`${text} and required`) : safe(text);
}

/** Callers need the new member to do what the old one did. An implementation needs the reverse. */
export function compareForImplementers(subtyping: Subtyping, old: Shape, now: Shape): Difference[] {
  const asConcrete = (shape: Shape): Shape => ("isAbstract" in shape ? { ...shape, isAbstract: false } : shape);
  const breaks = (from: Shape, to: Shape): boolean =>
    compareShapes(subtyping, asConcrete(from), asConcrete(to)).some(isBreaking);
  return breaks(now, old) && !breaks(old, now) ? [breaking("what implemented it was no longer fits")] : [];
}

export function compareHashing(old: DeclaredClass, now: DeclaredClass): Difference[] {
  if (old.has("__hash__") === now.has("__hash__")) return [];
  return [now.has("__hash__") ? safe("instances are now hashable") : breaking("instances are no longer hashable")];
}

/** The real constructor may come from an unknown base. Returns undefined where both constructors are known. */
export function compareUnknownConstructors(old: DeclaredClass, now: DeclaredClass): Difference[] | undefined {
  const isDefault = (info: DeclaredClass): boolean => shapeIn(info, CONSTRUCTOR)?.owner.fullName === "builtins.object";
  if (![old, now].some((info) => info.hasUnknownBase && isDefault(info))) return undefined;
  if (isDefault(old) === isDefault(now)) return [];
  return [undecided(`it ${isDefault(now) ? "now comes" : "came"} from a base class that is unknown`)];
}
