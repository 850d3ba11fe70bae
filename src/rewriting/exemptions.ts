// The slots that an annotation would change, or cannot be put on.

import type { Scope } from "../binding/model.js";
import { contains, walkWithScopes } from "../binding/scopes.js";
import type { Answer } from "../inference/model.js";
import type { SourceModule } from "../project/model.js";
import { isStandard } from "../spelling/definitions.js";
import type { ImportTracer } from "../spelling/import-tracer.js";
import { Origins, withoutCalls } from "../spelling/origins.js";
import type * as ast from "../syntax/tree.js";
import { type AnnotationReaders, findAnnotationReaders } from "./annotation-readers.js";

export type Exemption =
  | "class fields"
  | "global or nonlocal names"
  | "targets that take no annotation"
  | "annotations read at run time"
  | "type aliases"
  | "type comments"
  | "switched off by a comment"
  | "not selected";

/** Bases that turn the annotations in a class body into fields or members. */
const RECORD_BASE = /^(enum\.|typing(_extensions)?\.(NamedTuple|TypedDict)$|(pydantic|msgspec|sqlalchemy)\.)/;
const RECORD_MAKER = /^(dataclasses\.dataclass$|attrs?\.)/;
/** Any other class decorator may be, or may call, `dataclass`. */
const INERT_DECORATOR = /^(functools\.total_ordering$|(typing|typing_extensions|unittest|pytest|_pytest)\.)/;
const SINGLE_DISPATCH = /^functools\.singledispatch(method)?$/;
/** Instances of these are types, so a checker needs to see the bare assignment. */
const TYPE_MAKER =
  /^(typing(_extensions)?\.(TypeVar|ParamSpec|TypeVarTuple|NewType|_\w+)|types\.(UnionType|GenericAlias))$/;
const DECLARING_CALL = /\.(TypeVar|ParamSpec|TypeVarTuple|NewType|NamedTuple|TypedDict|namedtuple)$/;
const TYPE_COMMENT = /^#\s*type:\s*(?!ignore\b)\S/;
const BARE_TARGET_END = /(?:[ \t\f]|\\(?:\r\n|\r|\n))*=/y;

export class Exemptions {
  private readonly origins: Origins;
  private readonly readers: AnnotationReaders;
  /** Classes that become records from outside: mix-ins of models, and those handed to `dataclass`. */
  private readonly madeRecords = new Set<Scope>();
  private readonly typeComments = new Map<SourceModule, readonly ast.Comment[]>();

  constructor(private readonly tracer: ImportTracer) {
    this.origins = new Origins(tracer);
    this.readers = findAnnotationReaders(this.origins);
    for (const module of tracer.project.modules) {
      this.findMadeRecords(module);
      this.typeComments.set(
        module,
        module.tree.comments.filter((comment) => TYPE_COMMENT.test(comment.text)),
      );
    }
  }

  of(answer: Answer): Exemption | undefined {
    const { statement, scope } = answer;
    if (statement) return this.ofAssignment(answer, statement);
    return scope.node.kind === "FunctionDef" ? this.ofSignature(answer, scope.node) : undefined;
  }

  private ofSignature({ module, scope, kind }: Answer, definition: ast.FunctionDef): Exemption | undefined {
    const header = { start: definition.start, end: definition.body[0]?.start ?? definition.end };
    if (this.typeComments.get(module)?.some((comment) => contains(header, comment.start))) return "type comments";
    const outer = scope.parent ?? scope;
    const isRead =
      this.readers.read.has(scope) ||
      definition.decorators.some((decorator) => this.isRegistration(decorator, outer)) ||
      // The base function's parameters stand for those of every registration; its result is its own.
      (kind === "parameter" && this.isDispatcher(scope));
    return isRead ? "annotations read at run time" : undefined;
  }

  private isDispatcher({ node, parent }: Scope): boolean {
    if (node.kind !== "FunctionDef" || !parent) return false;
    return node.decorators.some((decorator) => SINGLE_DISPATCH.test(this.origins.nameOf(decorator, parent)));
  }

  private isRegistration(decorator: ast.Expression, scope: Scope): boolean {
    const callee = withoutCalls(decorator);
    if (callee.kind !== "Attribute" || callee.name.text !== "register") return false;
    return (
      this.origins.definitionsOf(callee.value, scope).some((each) => this.isDispatcher(each)) ||
      this.origins.librariesBehind(callee.value, scope).some((name) => SINGLE_DISPATCH.test(name))
    );
  }

  private ofAssignment(answer: Answer, statement: ast.Assign): Exemption | undefined {
    const { module, scope, node, type } = answer;
    if (!takesAnnotation(answer, statement)) return "targets that take no annotation";
    const line = module.lines.position(statement.end).line;
    const comments = this.typeComments.get(module) ?? [];
    if (comments.some((comment) => module.lines.position(comment.start).line === line)) return "type comments";
    if (node.kind !== "Name") return undefined;
    if (scope.outerNames.has(node.id)) return "global or nonlocal names";
    if (scope.kind === "class" && this.hasFields(scope)) return "class fields";
    const isAlias =
      type.kind === "class" && scope.kind === "module" && scope.symbols.get(node.id)?.declarations.length === 1;
    const { value } = statement;
    if (value.kind === "Call" && DECLARING_CALL.test(this.origins.nameOf(value, scope))) return "type aliases";
    if (isAlias || (type.kind === "instance" && TYPE_MAKER.test(type.class.fullName))) return "type aliases";
    return scope.kind !== "function" && this.isBodyRead(scope) ? "annotations read at run time" : undefined;
  }

  private isBodyRead(body: Scope): boolean {
    const { read, readingClasses } = this.readers;
    return read.has(body) || [...this.origins.ancestryOf(body).bodies].some((each) => readingClasses.has(each));
  }

  /** Whether an annotation in this class body may make a field. A base that cannot be found may be a model. */
  private hasFields(body: Scope): boolean {
    const { bodies, names, isIncomplete } = this.origins.ancestryOf(body);
    if (isIncomplete || [...names].some((name) => RECORD_BASE.test(name))) return true;
    return [...bodies].some((each) => this.madeRecords.has(each) || this.isTransformed(each));
  }

  private isTransformed({ node, parent, module }: Scope): boolean {
    if (node.kind !== "ClassDef" || !parent || isStandard(module)) return false;
    const metaclass = node.args.find((arg) => arg.name?.text === "metaclass");
    return (
      (metaclass !== undefined && this.origins.nameOf(metaclass.value, parent) !== "abc.ABCMeta") ||
      node.decorators.some((decorator) => !INERT_DECORATOR.test(this.origins.nameOf(decorator, parent)))
    );
  }

  private findMadeRecords(module: SourceModule): void {
    const bound = this.tracer.bound(module);
    for (const body of bound.scopes.values()) {
      const ancestry = body.kind === "class" ? this.origins.ancestryOf(body) : undefined;
      if (!ancestry || ![...ancestry.names].some((name) => name.startsWith("pydantic."))) continue;
      for (const each of ancestry.bodies) if (each.module.role !== "library") this.madeRecords.add(each);
    }
    if (!/\bdataclass\b|\battrs?\b/.test(module.text)) return;
    walkWithScopes(bound, (node, scope) => {
      const first = node.kind === "Call" ? node.args[0] : undefined;
      if (node.kind !== "Call" || !first || !RECORD_MAKER.test(this.origins.nameOf(node, scope))) return;
      for (const body of this.origins.definitionsOf(first.value, scope)) this.madeRecords.add(body);
    });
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
