// Turns the answers of one module into the text of their annotations.

import type { Answer } from "../../inference/answers/model.js";
import type { Scope } from "../../python/binding/model.js";
import { outermostFunction, outwardsFrom, ownerOf } from "../../python/binding/scopes.js";
import { UNKNOWN, union } from "../../python/types/factory.js";
import type { ClassInfo, Type, TypeVariable } from "../../python/types/model.js";
import { firstDefinitionIn } from "./file-layout.js";
import type { Addition, Naming } from "./naming.js";
import { simplerType } from "./simpler-types.js";
import { spell, type Spelling, type SpellingPosition, written } from "./spelling.js";
import { inferredVariablesIn, type TypeVariables } from "./type-variables.js";

export interface Annotation {
  readonly answer: Answer;
  /** The annotation as it is written, in quotes if necessary. */
  readonly text: string;
  readonly needs: readonly Addition[];
  /** Whether Python evaluates the annotation at run time. */
  readonly isEvaluated: boolean;
  /** A shorter, less precise annotation that is still correct. */
  simpler(): Annotation | undefined;
}

/** A longer annotation is hard to read, so it is simplified. */
const READABLE_LENGTH = 72;

export function isInSignature({ kind }: Answer): boolean {
  return kind === "parameter" || kind === "return";
}

function isParameterSpec(type: Type): boolean {
  return type.kind === "typeVariable" && type.form === "ParamSpec";
}

/** The type to write in place of a type variable that is not used: its bound or its constraints. */
export function erased({ bound, constraints }: TypeVariable): Type {
  return bound ?? (constraints.length > 0 ? union(constraints) : UNKNOWN);
}

/** `Self` needs the class's own body around it, and a method that neither is static nor annotates its `self`. */
export function allowsSelf(scope: Scope, info: ClassInfo): boolean {
  const chain = [...outwardsFrom(scope)];
  const body = chain.find((each) => each.kind === "class");
  if (!body || body.node !== info.node || info.mro.some((base) => base.class.fullName === "builtins.type"))
    return false;
  const method = chain.find((each) => each.kind === "function" && ownerOf(each) === body)?.node;
  if (method?.kind !== "FunctionDef") return true;
  const isStatic = method.decorators.some((each) => each.kind === "Name" && each.id === "staticmethod");
  return !isStatic && !method.parameters[0]?.annotation;
}

class Annotator {
  /** For each function, the inferred variables that its written signature ties together. */
  private readonly linked = new Map<Scope, Set<TypeVariable>>();

  constructor(
    private readonly naming: Naming,
    private readonly variables: TypeVariables,
  ) {}

  /** Notes the type variables that a signature will mention twice or more. Checkers reject a single mention. */
  linkVariables(answers: readonly Answer[]): void {
    const seen = new Map<Scope, Set<TypeVariable>>();
    for (const answer of answers.filter(isInSignature)) {
      // A function written `def f[T]` may not use other type variables.
      if (answer.scope.node.kind === "FunctionDef" && answer.scope.node.typeParameters.length > 0) continue;
      const variables = inferredVariablesIn(answer.type);
      // `P.args` and `P.kwargs` together are one mention of `P`.
      const isKeywordHalf =
        isParameterSpec(answer.type) && answer.node.kind === "Parameter" && answer.node.form === "**";
      if (variables.length === 0 || isKeywordHalf || !this.isNameable(answer)) continue;
      for (const variable of variables) {
        const table = seen.get(answer.scope)?.has(variable) ? this.linked : seen;
        table.set(answer.scope, (table.get(answer.scope) ?? new Set<TypeVariable>()).add(variable));
      }
    }
  }

  annotate(answer: Answer): Annotation | undefined {
    const { type } = answer;
    const isInferredVariable = type.kind === "typeVariable" && type.moduleName === undefined;
    if (isInferredVariable && !this.isLinked(type, answer) && erased(type) === UNKNOWN) return undefined;
    let annotation = this.withType(answer, type);
    while (annotation && annotation.text.length > READABLE_LENGTH) {
      const simpler = annotation.simpler();
      if (!simpler) break;
      annotation = simpler;
    }
    return annotation;
  }

  private withType(answer: Answer, type: Type): Annotation | undefined {
    const spelling = this.spell(answer, type);
    if (!spelling || !this.canEncode(spelling)) return undefined;
    const { isPostponed, style } = this.naming;
    // Python never evaluates the annotation of an assignment inside a function.
    const isDeferred = isPostponed || (!isInSignature(answer) && answer.scope.kind === "function");
    return {
      answer,
      text: written(spelling, style.quote, isDeferred || spelling.evaluates),
      needs: spelling.needs,
      isEvaluated: !isDeferred && spelling.evaluates,
      simpler: () => {
        const simpler = simplerType(type);
        return simpler && this.withType(answer, simpler);
      },
    };
  }

  private isLinked(variable: TypeVariable, { kind, scope }: Answer): boolean {
    if (this.variables.classDeclaring(variable, scope)) return true;
    // An attribute outlives the call that gave the variable its meaning.
    return kind !== "attribute" && [...outwardsFrom(scope)].some((each) => this.linked.get(each)?.has(variable));
  }

  private isNameable(answer: Answer): boolean {
    if (isParameterSpec(answer.type)) return true;
    return spell(this.naming, answer.type, { ...this.positionOf(answer), inferredVariable: erased }) !== undefined;
  }

  private spell(answer: Answer, type: Type): Spelling | undefined {
    const form = answer.node.kind === "Parameter" ? answer.node.form : undefined;
    return spell(this.naming, type, this.positionOf(answer), form === "*" || form === "**" ? form : undefined);
  }

  private positionOf(answer: Answer): SpellingPosition {
    const { scope, node } = answer;
    const position = isInSignature(answer)
      ? { scope: scope.parent ?? scope, offset: scope.node.start }
      : { scope, offset: ((answer.isDeclaration && firstDefinitionIn(scope)) || node).start };
    return {
      ...position,
      allowsSelf: (info) => allowsSelf(scope, info),
      inferredVariable: (variable) => {
        const owner =
          this.variables.classDeclaring(variable, scope) ??
          (this.isLinked(variable, answer) ? outermostFunction(scope) : undefined);
        return owner ? this.variables.refer(variable, owner, position) : erased(variable);
      },
    };
  }

  /** A name from another file may hold letters that the encoding of this one lacks. */
  private canEncode({ text, needs }: Spelling): boolean {
    const { module } = this.naming;
    // A notebook is JSON, which can escape any character.
    if (module.notebook) return true;
    try {
      module.encode(text + needs.map((each) => (each.kind === "import" ? each.module : each.value)).join(""));
      return true;
    } catch {
      return false;
    }
  }
}

/** Leaves out the answers whose type cannot be named at their place. */
export function annotationsFor(naming: Naming, variables: TypeVariables, answers: readonly Answer[]): Annotation[] {
  const annotator = new Annotator(naming, variables);
  annotator.linkVariables(answers);
  return answers.flatMap((answer) => annotator.annotate(answer) ?? []);
}
