// Decides which slots are left alone: an annotation there would change the program, or is not allowed.

import { remember } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";
import { contains } from "../../python/binding/scopes.js";
import { dottedNameOf } from "../../python/imports/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import type { SourceModule } from "../../python/project/model.js";
import { withoutCalls } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Readers, Reading } from "../runtime-readers/model.js";
import { layoutOf } from "../spelling/file-layout.js";

export type Exemption =
  | "class fields"
  | "global or nonlocal names"
  | "targets that take no annotation"
  | "annotations read at run time"
  | "type aliases"
  | "type comments"
  | "migrations and generated files"
  | "switched off by a comment"
  | "above the first cell that can take imports"
  | "no room on the line"
  | "not selected";

/** Instances of these classes are types, which a checker recognises only in an assignment without an annotation. */
const TYPE_MAKER =
  /^(typing(_extensions)?\.(TypeVar|ParamSpec|TypeVarTuple|NewType|_\w+)|types\.(UnionType|GenericAlias))$/;
const DECLARING_CALL = /\.(TypeVar|ParamSpec|TypeVarTuple|NewType|NamedTuple|TypedDict|namedtuple)$/;
const TYPE_COMMENT = /^#\s*type:\s*(?!ignore\b)\S/;
const BARE_TARGET_END = /(?:[ \t\f]|\\(?:\r\n|\r|\n))*=/y;

export class Exemptions {
  private readonly typeComments = new Map<SourceModule, readonly ast.Comment[]>();
  private readonly importsStarts = new Map<SourceModule, number>();

  constructor(
    private readonly imports: ImportResolver,
    private readonly readers: Readers,
  ) {
    for (const module of imports.project.modules) {
      const comments = module.tree.comments.filter(({ text }) => TYPE_COMMENT.test(text));
      this.typeComments.set(module, comments);
    }
  }

  of(answer: Answer): Exemption | undefined {
    const { statement, scope, module, node } = answer;
    if (module.notebook && node.start < remember(this.importsStarts, module, () => layoutOf(module).openingEnd))
      return "above the first cell that can take imports";
    if (statement) return this.ofAssignment(answer, statement);
    return scope.node.kind === "FunctionDef" ? this.ofSignature(answer, scope.node) : undefined;
  }

  /** How a runtime reader would see an annotation in this slot, if any does. */
  readingOf({ statement, scope, kind }: Answer): Reading | undefined {
    const { variables, results, parameters } = this.readers;
    return (statement ? variables : kind === "return" ? results : parameters).get(scope);
  }

  private ofSignature(answer: Answer, definition: ast.FunctionDef): Exemption | undefined {
    const header = { start: definition.start, end: definition.body[0]?.start ?? definition.end };
    if (this.typeComments.get(answer.module)?.some((comment) => contains(header, comment.start)))
      return "type comments";
    return this.readingOf(answer) && "annotations read at run time";
  }

  private ofAssignment(answer: Answer, statement: ast.Assign): Exemption | undefined {
    const { module, scope, node, type } = answer;
    if (!takesAnnotation(answer, statement)) return "targets that take no annotation";
    const line = module.lines.position(statement.end).line;
    const comments = this.typeComments.get(module) ?? [];
    if (comments.some((comment) => module.lines.position(comment.start).line === line)) return "type comments";
    const reading = this.readingOf(answer);
    if (node.kind !== "Name") return reading?.bodies ? "annotations read at run time" : undefined;
    if (scope.outerNames.has(node.id)) return "global or nonlocal names";
    if (scope.kind === "class" && reading && !reading.isOwn) return "class fields";
    const isAlias =
      type.kind === "class" && scope.kind === "module" && scope.symbols.get(node.id)?.declarations.length === 1;
    const { value } = statement;
    const callee = value.kind === "Call" ? this.imports.expression(withoutCalls(value), scope) : undefined;
    if (callee && DECLARING_CALL.test(dottedNameOf(callee))) return "type aliases";
    if (isAlias || (type.kind === "instance" && TYPE_MAKER.test(type.class.fullName))) return "type aliases";
    return reading && "annotations read at run time";
  }
}

/** Only a lone target without parentheses can be annotated, and of attributes only those of `self`. */
function takesAnnotation({ module, scope, node }: Answer, { targets }: ast.Assign): boolean {
  BARE_TARGET_END.lastIndex = node.end;
  if (targets.length !== 1 || targets[0] !== node || !BARE_TARGET_END.test(module.text)) return false;
  if (node.kind !== "Attribute") return true;
  const receiver = scope.node.kind === "FunctionDef" ? scope.node.parameters[0] : undefined;
  return node.value.kind === "Name" && node.value.id === receiver?.name.text;
}
