// Features of a slot's position: its kind, its function and its module.

import { append } from "../../../common/maps.js";
import type { DeclaredFunction } from "../../../python/declarations/functions.js";
import { placeholderKind } from "../../../python/preanalysis/reachability.js";
import { functionOfMember, type Survey } from "../../../python/preanalysis/survey.js";
import type { SourceModule } from "../../../python/project/model.js";
import type { SlotDeclaration } from "../../constraints/model.js";
import { moduleOfSlot } from "../../evidence/slot-locations.js";
import { isStarred, type Slot } from "../../propagation/slots.js";
import type { Outcome } from "../outcome.js";
import { band, named } from "./naming.js";

function accessOf({ name, owner, scope }: DeclaredFunction): string {
  if (name === "__init__") return "constructor";
  if (/^__.+__$/.test(name)) return "special";
  if (!owner && scope.parent!.kind !== "module") return "nested";
  return name.startsWith("_") ? "private" : "public";
}

function defaultOf(declaration: SlotDeclaration): string[] {
  const fallback = declaration.place === "parameter" ? declaration.node.default : undefined;
  if (!fallback) return [];
  const isNamed = fallback.kind === "Name" || fallback.kind === "Attribute";
  return ["default", `default:${fallback.kind === "Constant" ? fallback.value.type : isNamed ? "named" : "built"}`];
}

function hasAnnotation({ returnAnnotation, node }: DeclaredFunction): boolean {
  return returnAnnotation !== undefined || node.parameters.some(({ annotation }) => annotation);
}

export function roleOf({ role }: Slot): string {
  const word = role.replace(/^\d.*/, "field").replace(/ .*/, "");
  return /^(key|value|item|field|argument|result)$/.test(word) ? word : "other";
}

/** In a module that uses arrays or querysets, a value that is indexed or iterated need not be a standard collection. */
export function frameworksAround({ hints }: Outcome, slot: Slot): string[] {
  const [{ frameworks }, module] = [hints.propagation.declarations, moduleOfSlot(slot)];
  return named({ amongArrays: frameworks.isNumerical(module), amongModels: frameworks.view.imports("django", module) });
}

export class PlaceFeatures {
  private readonly overriding: ReadonlySet<unknown>;
  private readonly percentsAnnotated = new Map<SourceModule, number>();

  constructor(private readonly survey: Survey) {
    this.overriding = new Set(survey.overrides.map(({ member }) => functionOfMember(member)));
    const byModule = new Map<SourceModule, DeclaredFunction[]>();
    for (const each of survey.functions)
      if (each.node.kind === "FunctionDef") append(byModule, each.scope.module, each);
    for (const [module, all] of byModule)
      this.percentsAnnotated.set(module, (100 * all.filter(hasAnnotation).length) / all.length);
  }

  of(slot: Slot): string[] {
    const { declaration, depth } = slot;
    const within = depth === 0 ? ["whole"] : ["part", `part:${roleOf(slot)}`, ...named({ deepPart: depth > 1 })];
    // No corpus has labels for attributes, so they count as returns, which get their values in the same way.
    if (declaration.place === "attribute") return ["return", ...within];
    const { function: definition } = declaration;
    const { owner, scope } = definition;
    return [
      declaration.place,
      ...within,
      accessOf(definition),
      ...defaultOf(declaration),
      band("annotatedAround", this.percentsAnnotated.get(scope.module)!, [25, 75]),
      ...(declaration.place === "return" ? [band("returns", scope.returns.length, [1, 2, 3])] : []),
      ...named({
        method: owner,
        besideAnnotations: hasAnnotation(definition),
        starred: isStarred(slot),
        decorated: definition.opaqueDecorators.length > 0,
        placeholder: placeholderKind(definition),
        overridden: this.survey.overriddenFunctions.has(definition),
        overrides: this.overriding.has(definition),
        unknownBase: owner?.hasUnknownBase,
        importsUnseen: this.survey.modulesWithImportGaps.has(scope.module),
        unmentioned: owner && !this.survey.attributeUses.has(definition.name),
      }),
    ];
  }
}
