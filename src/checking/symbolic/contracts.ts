// Reads what an annotation says about values: `Literal` numbers, `annotated_types` markers and `where` conditions.

import { remember } from "../../common/maps.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { NameSymbol, Scope } from "../../python/binding/model.js";
import { subscriptArguments } from "../../python/declarations/annotations.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import { renderLineAt } from "../../python/project/locations.js";
import { isNone, stringOf } from "../../python/syntax/constants.js";
import { parseExpression } from "../../python/syntax/parse.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { isInstanceOf, isLiteral } from "../../python/types/algebra.js";
import { membersOf, NONE } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";

export type Condition = { readonly scope: Scope } & (
  | { readonly kind: "<" | "<=" | ">" | ">=" | "multiple" | "where"; readonly expression: ast.Expression }
  | { readonly kind: "unreadable" }
);

export interface Alternative {
  readonly type: Type;
  readonly conditions: readonly Condition[];
}

export interface Contract {
  readonly alternatives: readonly Alternative[];
  readonly annotation: ast.Expression;
  readonly scope: Scope;
}

const MARKERS: Readonly<Record<string, "<" | "<=" | ">" | ">=" | "multiple">> = {
  ...{ Ge: ">=", Gt: ">", Le: "<=", Lt: "<", MultipleOf: "multiple" },
  ...{ ge: ">=", gt: ">", le: "<=", lt: "<" },
} as const;
const WRAPPERS = /^(typing\.(Annotated|Final|ClassVar|Required|NotRequired|ReadOnly)|dataclasses\.InitVar)$/;
const MAX_ALIAS_DEPTH = 12;

export function isNumeric(type: Type): boolean {
  return isInstanceOf(type, "builtins.int") || isInstanceOf(type, "builtins.bool");
}

export class Contracts {
  readonly warnings = new Set<string>();
  private readonly known = new Map<ast.Expression, Contract | undefined>();

  constructor(private readonly declarations: Declarations) {}

  /** Undefined where the annotation leaves every number open. `owner` is the function whose parameters it may name. */
  of(annotation: ast.Expression | undefined, scope: Scope, owner = scope): Contract | undefined {
    if (!annotation) return undefined;
    return remember(this.known, annotation, () => {
      const alternatives = this.read(annotation, scope, 0).map(({ type, conditions }) => ({
        type,
        conditions: conditions.map((condition) => this.checked(condition, annotation, owner)),
      }));
      const restricts = ({ type, conditions }: Alternative): boolean =>
        isNumeric(type) && (conditions.length > 0 || isLiteral(type));
      return alternatives.some(restricts) ? { alternatives, annotation, scope } : undefined;
    });
  }

  ofParameter({ annotation }: ast.Parameter, body: Scope): Contract | undefined {
    return this.of(annotation, body.parent!, body);
  }

  ofResult(body: Scope): Contract | undefined {
    const { node } = body;
    return node.kind === "FunctionDef" && body.yields.length === 0
      ? this.of(node.returns, body.parent!, body)
      : undefined;
  }

  ofSymbol(symbol: NameSymbol | undefined): Contract | undefined {
    for (const each of symbol?.declarations ?? []) {
      if (each.kind === "parameter" && each.node.annotation && !each.node.form.startsWith("*"))
        return this.ofParameter(each.node, each.scope);
      if (each.kind === "variable" && each.statement?.kind === "AnnAssign")
        return this.of(each.statement.annotation, each.scope);
    }
    return undefined;
  }

  ofAttribute(info: DeclaredClass, name: string): Contract | undefined {
    return info.findInMro((owner) => {
      const member = owner.ownMember(name);
      if (member?.kind === "property") return this.ofResult(member.getter.scope) ?? null;
      if (member?.kind !== "declared" || !(owner instanceof SourceClass)) return undefined;
      const own = owner.attributes.get(name)?.find(({ statement }) => statement?.kind === "AnnAssign");
      const annotation = own?.statement?.kind === "AnnAssign" ? own.statement.annotation : undefined;
      return this.ofSymbol(owner.scope.symbols.get(name)) ?? (own && this.of(annotation, own.scope)) ?? null;
    });
  }

  private read(expression: ast.Expression, scope: Scope, depth: number): Alternative[] {
    const { resolver, annotations } = this.declarations;
    const inner = (part: ast.Expression): Alternative[] => this.read(part, scope, depth);
    if (expression.kind === "Constant" && expression.value.type === "str") {
      const quoted = parseExpression(expression.value.value);
      if (quoted) return inner(quoted);
    } else if (expression.kind === "BinOp" && expression.operator === "|") {
      return [expression.left, expression.right].flatMap(inner);
    } else if (expression.kind === "Subscript") {
      const name = resolver.fullNameOf(expression.value, scope) ?? "";
      const [first, ...rest] = subscriptArguments(expression);
      if (name === "typing.Union") return subscriptArguments(expression).flatMap(inner);
      if (first && name === "typing.Optional") return [...inner(first), { type: NONE, conditions: [] }];
      if (first && WRAPPERS.test(name)) {
        const added = rest.flatMap((each) => this.conditionsOf(each, scope));
        return inner(first).map(({ type, conditions }) => ({
          type,
          conditions: isNumeric(type) ? [...conditions, ...added] : [],
        }));
      }
    } else if (depth < MAX_ALIAS_DEPTH) {
      const found = resolver.expression(expression, scope);
      const [only, second] = found?.kind === "symbol" ? found.symbol.declarations : [];
      const value =
        !second && (only?.kind === "typeAlias" || only?.kind === "variable") ? only.statement?.value : undefined;
      if (value && value.kind !== "Call" && only!.scope.module.name !== "typing")
        return this.read(value, only!.scope, depth + 1);
    }
    return membersOf(annotations.of(expression, scope)).map((type) => ({ type, conditions: [] }));
  }

  private conditionsOf(metadata: ast.Expression, scope: Scope): Condition[] {
    if (metadata.kind === "Starred") return this.conditionsOf(metadata.value, scope);
    const text = /^\s*where\s(.*)$/s.exec(stringOf(metadata) ?? "")?.[1];
    if (text !== undefined) {
      const expression = parseExpression(text.trim());
      return [expression ? { kind: "where", expression, scope } : { kind: "unreadable", scope }];
    }
    if (metadata.kind !== "Call") return [];
    const { resolver } = this.declarations;
    const name =
      resolver.fullNameOf(metadata.callee, scope) ??
      resolver.imports.importedName(metadata.callee, scope) ??
      this.starredMarker(metadata.callee, scope);
    const marker = /^annotated_types\.(Ge|Gt|Le|Lt|MultipleOf|Interval)$/.exec(name ?? "")?.[1];
    return (marker ? metadata.args : []).flatMap(({ name: keyword, value }): Condition[] => {
      const word = marker === "Interval" ? (keyword?.text ?? "") : marker!;
      if (isNone(value)) return [];
      if (!Object.hasOwn(MARKERS, word)) return [{ kind: "unreadable", scope }];
      return [{ kind: MARKERS[word]!, expression: value, scope }];
    });
  }

  /** Where `annotated_types` is not installed, nothing says what its star brings in. */
  private starredMarker(callee: ast.Expression, scope: Scope): string | undefined {
    const { starImports } = this.declarations.resolver.bound(scope.module);
    const isStarred = starImports.some(({ module }) => module === "annotated_types");
    return isStarred && callee.kind === "Name" && !lookUp(scope, callee.id)
      ? `annotated_types.${callee.id}`
      : undefined;
  }

  private checked(condition: Condition, annotation: ast.Expression, owner: Scope): Condition {
    let complaint = condition.kind === "unreadable" ? "cannot be read" : undefined;
    if (condition.kind === "where") {
      walk(condition.expression, (node) => {
        if (node.kind !== "Name" || node.id === "_") return;
        const own = owner.kind === "function" ? owner.symbols.get(node.id)?.declarations : undefined;
        if (own?.[0]?.kind === "parameter") {
          if (own.length > 1) complaint = `names \`${node.id}\`, which is reassigned`;
        } else if (own || !this.declarations.resolver.name(node.id, condition.scope))
          complaint = `names \`${node.id}\`, which is neither a parameter nor a constant`;
      });
    }
    if (!complaint) return condition;
    if (owner.module.role === "target")
      this.warnings.add(
        `${renderLineAt(owner.module, annotation.start)}: the condition ${complaint}, so it stays undecided`,
      );
    return { kind: "unreadable", scope: condition.scope };
  }
}
