// Guesses which annotations are behind an error, from its place, its rule and its message.

import { append } from "../../common/maps.js";
import { wordsOf } from "../../common/words.js";
import type { Scope } from "../../python/binding/model.js";
import {
  contains,
  nameOfScope,
  type NodePath,
  nodePathAt,
  outwardsFrom,
  ownerOf,
} from "../../python/binding/scopes.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { printType } from "../../python/types/print.js";
import { declaredName } from "../rewriting/declaration-blocks.js";
import type { Annotation } from "../spelling/annotations.js";
import { type Cure, cure, likeliestFirst, scaled } from "./cures.js";
import type { CheckerDialect } from "./dialects.js";
import type { MappedError } from "./mapped-errors.js";
import type { TypeSources } from "./type-sources.js";

const LONG_SHOT = 0.1;

function isBlock(node: ast.Node): boolean {
  return "body" in node && Array.isArray(node.body);
}

/** The access to the attribute that the message is about. */
export function failedAccess({ path }: NodePath, { message, offset }: MappedError): ast.Attribute | undefined {
  const [, before, after] = /attribute "(\w+)"|^"(\w+)" is not a known attribute/.exec(message) ?? [];
  return path.find(
    (node): node is ast.Attribute =>
      node.kind === "Attribute" &&
      node.name.text === (before ?? after) &&
      [node.start, node.name.start].includes(offset),
  );
}

export class Suspects {
  private readonly byModule = new Map<SourceModule, Annotation[]>();

  constructor(
    annotations: readonly Annotation[],
    private readonly sources: TypeSources,
    private readonly dialect: Pick<CheckerDialect, "skipsBareFunctions">,
  ) {
    for (const annotation of annotations) append(this.byModule, annotation.answer.module, annotation);
  }

  /** The cures that may end the error, the likeliest first. */
  of(error: MappedError): Cure[] {
    const { module, offset, addedText } = error;
    if (!module) return [];
    const at = nodePathAt(this.sources.program.bound(module), offset);
    const own = this.byModule.get(module) ?? [];
    const body = [...outwardsFrom(at.scope)].find(({ kind }) => kind === "function");
    const signature = body ? this.sources.signatureOf(body.node) : [];
    const definition = body?.node;
    const isSkipped =
      this.dialect.skipsBareFunctions &&
      definition?.kind === "FunctionDef" &&
      !definition.returns &&
      !definition.parameters.some(({ annotation }) => annotation);
    if (definition?.kind === "FunctionDef" && offset < definition.body[0]!.start)
      return likeliestFirst(this.ofHeader(definition, body!, at, error));

    const declared = own.flatMap(({ answer }) =>
      answer.isDeclaration && wordsOf(addedText ?? "")[0] === declaredName(answer) ? cure([answer], 1) : [],
    );
    if (declared.length > 0) return declared;

    const names = new Set(wordsOf(addedText?.replace(/^.*\bimport\b|=.*/, "") ?? ""));
    const users = own.filter(({ text }) => wordsOf(text).some((word) => names.has(word))).map(({ answer }) => answer);
    const inside = own.map(({ answer }) => answer).filter(({ node }) => definition && contains(definition, node.start));
    return likeliestFirst([
      ...cure(users, 1),
      ...this.ofStatement(at, error, definition),
      ...cure(signature, isSkipped ? 1 : 0.5),
      ...cure(inside, isSkipped ? LONG_SHOT : 0.5),
    ]);
  }

  private ofHeader(definition: ast.FunctionDef, body: Scope, { path }: NodePath, error: MappedError): Cure[] {
    const { rule, message } = error;
    const name = definition.name.text;
    const variants = ownerOf(body)!.children.filter((each) => nameOfScope(each) === name);
    const ofVariants = variants.length > 1 ? variants.flatMap((each) => this.sources.signatureOf(each.node)) : [];
    if (ofVariants.length > 0 && /variants|obscured|redefin/i.test(message)) return cure(ofVariants, 1);
    const parameter = this.sources.at(...definition.parameters.filter((each) => path.includes(each)));
    const bases = /override/i.test(rule) ? this.sources.linkedTo("overridden", definition) : [];
    const isOfResult = /return/i.test(`${rule} ${message}`);
    return [
      ...cure(this.sources.signatureOf(definition), 0.98),
      ...cure(parameter, 0.9),
      ...cure(this.sources.at(definition), isOfResult ? 0.95 : parameter.length > 0 ? LONG_SHOT : 0.3),
      ...bases.flatMap(({ node, scope }) =>
        cure(this.sources.signatureOf(node.kind === "Attribute" ? scope.node : node), 0.3),
      ),
      ...cure(ofVariants, 0.5),
    ];
  }

  private ofStatement(at: NodePath, error: MappedError, definition: ast.Node | undefined): Cure[] {
    const { path, scope } = at;
    const { offset, end, message } = error;
    const words = new Set(wordsOf(message));
    // A message names the types that clash, so an annotation with none of its words is less likely to be one of them.
    const named = (cures: readonly Cure[]): Cure[] =>
      cures.flatMap((each) => {
        const isNamed = wordsOf(printType(each.answers[0]!.type)).some((word) => word !== "Any" && words.has(word));
        return scaled([each], isNamed ? 0.9 : 0.6);
      });
    const of = (node: ast.Node | undefined): Cure[] => (node ? named(this.sources.of(node, scope)) : []);

    const inner = path.slice(path.findLastIndex(isBlock) + 1);
    const [statement] = inner;
    const assigned = statement?.kind === "Assign" ? statement.targets : [];
    // An error inside a variable's new annotation maps to the end of its target, where none of the user's code starts.
    const annotated = this.sources.at(...assigned.filter((target) => target.end === offset));
    if (annotated.length > 0) return cure(annotated, 1);

    const starting = inner.filter(({ start }) => start === offset);
    const expression = starting.findLast((node) => node.end === end) ?? starting[0];
    const access = failedAccess(at, error);
    if (access) return of(access.value);

    const call = path.findLast((node): node is ast.Call => node.kind === "Call" && node.callee.end < offset);
    const argument = call?.args.find((each) => each.start === offset || each.value.start === offset);
    const filled = argument ? this.sources.linkedTo("parameter", argument) : [];
    const parameters = filled.flatMap(({ node }, rank) => cure(this.sources.at(node), 0.8 ** rank));
    const isWhole = statement && "value" in statement && (expression === statement || expression === statement.value);
    const result = definition ? this.sources.at(definition) : [];
    const overridden = assigned.flatMap((target) => this.sources.linkedTo("overridden", target));
    return [
      ...named(parameters),
      ...(isWhole
        ? [...assigned.flatMap(of), ...named(overridden.flatMap((each) => this.sources.ofDefinition(each)))]
        : []),
      ...cure(result, /return|yield/i.test(message) ? 0.95 : statement?.kind === "Return" && isWhole ? 0.5 : 0.01),
      ...scaled(of(expression), 0.9),
      ...scaled(of(statement), 0.4),
    ];
  }
}
