// Guesses which annotations are behind an error, from the code at its place.

import { contains, nameOfScope, ownerOf } from "../binding/scopes.js";
import { append } from "../common/maps.js";
import type { Answer } from "../inference/model.js";
import type { SourceModule } from "../project/model.js";
import type { Annotation } from "../spelling/annotations.js";
import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import { forEachChild, walk } from "../syntax/walk.js";
import type { Complaint } from "./complaints.js";

function nameOf({ node }: Answer): string {
  return node.kind === "Name" ? node.id : node.kind === "Lambda" ? "" : node.name.text;
}

/** From the module down. A place just after a node counts as in it, as that is where its annotation went. */
function nodesAround(module: SourceModule, offset: number): ast.Node[] {
  const path: ast.Node[] = [];
  walk(module.tree, (node) => {
    const start = "decorators" in node ? (node.decorators[0]?.start ?? node.start) : node.start;
    const isAround = node === module.tree || (start <= offset && offset <= node.end);
    if (isAround) path.push(node);
    return isAround;
  });
  return path;
}

/** What a call of the function is spelled with: a constructor goes by its class too. */
function calledNames({ scope }: Answer): string[] {
  const [name, owner] = [nameOfScope(scope), ownerOf(scope)];
  return owner && (name === "__init__" || name === "__new__") ? [name, nameOfScope(owner)] : [name];
}

function receives({ node, scope }: Answer, call: ast.Call, argument: ast.Argument): boolean {
  if (node.kind !== "Parameter" || scope.node.kind !== "FunctionDef") return false;
  if (argument.name) return node.name.text === argument.name.text || node.form === "**";
  const { parameters, decorators } = scope.node;
  const isBound = ownerOf(scope)?.kind === "class" && !decorators.some((each) => lastName(each) === "staticmethod");
  const [position, given] = [parameters.indexOf(node) - Number(isBound), call.args.indexOf(argument)];
  return node.form === "*" ? position <= given : position === given;
}

export class Suspects {
  private readonly byName = new Map<string, Answer[]>();
  private readonly byCallee = new Map<string, Answer[]>();
  private readonly byModule = new Map<SourceModule, Annotation[]>();

  constructor(annotations: readonly Annotation[]) {
    for (const annotation of annotations) {
      const { answer } = annotation;
      append(this.byName, nameOf(answer), answer);
      append(this.byModule, answer.module, annotation);
      if (answer.kind === "parameter" || answer.kind === "return")
        for (const name of calledNames(answer)) append(this.byCallee, name, answer);
    }
  }

  /** Groups of annotations, the likeliest and smallest first. */
  of({ module, offset, addedLine }: Complaint): Answer[][] {
    if (!module) return [];
    const own = this.byModule.get(module) ?? [];
    if (addedLine !== undefined) {
      const words = (text: string): string[] => text.match(/\p{XID_Continue}+/gu) ?? [];
      const names = new Set(words(addedLine.replace(/^.*\bimport\b|=.*/, "")));
      return [own.filter(({ text }) => words(text).some((word) => names.has(word))).map(({ answer }) => answer)];
    }
    const path = nodesAround(module, offset);
    const definition = path.findLast((node) => node.kind === "FunctionDef");
    const inside = own.map(({ answer }) => answer).filter(({ scope }) => scope.node === definition);
    const signature = inside.filter(({ kind }) => kind === "parameter" || kind === "return");
    const result = inside.filter(({ kind }) => kind === "return");
    const mentioned = (node: ast.Node | undefined): Answer[] => (node ? this.mentionedIn(node, module, path) : []);
    if (definition && offset < (definition.body[0]?.start ?? 0)) {
      const parameter = signature.filter(({ node }) => node.kind === "Parameter" && path.includes(node));
      // An override is blamed for differing from its base.
      return [parameter, result, signature, this.byCallee.get(definition.name.text) ?? []];
    }
    const blocks = path.filter((node) => "body" in node && Array.isArray(node.body));
    const statement = path[path.indexOf(blocks.at(-1) ?? module.tree) + 1];
    const expression = path.find((node) => node.start === offset && !blocks.includes(node));
    const call = path.findLast((node): node is ast.Call => node.kind === "Call" && node.callee.end < offset);
    const argument = call?.args.find((each) => each.start === offset || each.value.start === offset);
    const callees = (call && this.byCallee.get(lastName(call.callee))) ?? [];
    const isWhole = statement && "value" in statement && (statement.start === offset || expression === statement.value);
    return [
      call && argument ? callees.filter((each) => receives(each, call, argument)) : [],
      isWhole && statement.kind === "Assign" ? statement.targets.flatMap((each) => mentioned(each)) : [],
      isWhole && statement.kind === "Return" ? result : [],
      mentioned(expression),
      mentioned(statement),
      // mypy reads a function's body as soon as its signature has one annotation.
      signature,
      inside,
      mentioned(definition),
    ];
  }

  /** The variables, attributes and results that `root` names, by name alone where only types could say more. */
  private mentionedIn(root: ast.Node, module: SourceModule, path: readonly ast.Node[]): Answer[] {
    const found = new Set<Answer>();
    const pending = [root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      forEachChild(node, (child) => pending.push(child));
      if (node.kind !== "Name" && node.kind !== "Attribute") continue;
      const { kind: spelling, start } = node;
      const named = (this.byName.get(lastName(node)) ?? []).filter(({ kind, scope }) => {
        const home = kind === "return" ? ownerOf(scope) : scope;
        if (kind === "attribute" || home?.kind === "class")
          return spelling === "Attribute" || path.at(-2) === home?.node;
        if (home?.kind === "module") return true;
        return spelling === "Name" && home?.module === module && contains(home.node, start);
      });
      const near = named.filter((answer) => answer.module === module);
      for (const answer of near.length > 0 ? near : named) found.add(answer);
    }
    return [...found];
  }
}
