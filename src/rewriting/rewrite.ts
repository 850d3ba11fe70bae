// Annotates the target modules of a program, in memory.

import { outwardsFrom } from "../binding/scopes.js";
import { append } from "../common/maps.js";
import type { Answer, Gap } from "../inference/model.js";
import { compareText } from "../project/file-tree.js";
import type { SkippedFile, SourceModule } from "../project/model.js";
import { isSwitchedOff } from "../project/off-comments.js";
import type { Doubt, Readers } from "../readers/model.js";
import { type Annotation, annotationsFor, isInSignature } from "../spelling/annotations.js";
import { Definitions } from "../spelling/definitions.js";
import { FreeNames } from "../spelling/free-names.js";
import { type BoundProgram, ImportTracer } from "../spelling/import-tracer.js";
import { Naming, type NamingContext } from "../spelling/naming.js";
import { TypeVariables } from "../spelling/type-variables.js";
import type * as ast from "../syntax/tree.js";
import { NEVER, UNKNOWN } from "../types/factory.js";
import type { ClassInfo } from "../types/model.js";
import { type Exemption, Exemptions } from "./exemptions.js";
import { asDeclared, genericBase, type GenericClasses, takesGenericBase } from "./generic-bases.js";
import { headerInsertions } from "./header.js";
import { annotationInsertions, applyInsertions, type Insertion, spansAfterwards } from "./insertions.js";
import { isPostponingImport, Postponement } from "./postponement.js";
import type { Selects } from "./selection.js";
import { findHarm } from "./verify.js";

export interface AssumedReader extends Doubt {
  /** How many slots are left alone for its sake. */
  readonly slots: number;
}

export interface Tally {
  readonly added: number;
  /** Slots for which inference has no type. */
  readonly unknown: number;
  /** The same, by cause. */
  readonly gaps: Readonly<Partial<Record<Gap, number>>>;
  /** Of the parameters and returns in the target files, other than `self` and `cls`: how many have an annotation. */
  readonly coverage: { readonly slots: number; readonly before: number; readonly after: number };
  /** Slots whose type has no name at that place. */
  readonly unnameable: number;
  /** Slots that an annotation would change or cannot be put on, by cause. */
  readonly leftAlone: Readonly<Partial<Record<Exemption, number>>>;
  /** The packages that are taken to read annotations without being known to, sorted. */
  readonly assumedReaders: readonly AssumedReader[];
  /** The classes that are generic although their source does not say so, by what became of them. */
  readonly genericClasses: {
    readonly baseAdded: number;
    /** The base was not asked for. */
    readonly baseWithheld: number;
    /** The base could change what the class does. */
    readonly baseUnsafe: number;
  };
}

export interface RewriteOptions {
  /** The modules that a tool wrote. */
  readonly generated?: ReadonlySet<SourceModule>;
  readonly genericClasses?: readonly ClassInfo[];
  readonly addGenericBase?: boolean;
  readonly futureAnnotations?: boolean;
  readonly selects?: Selects;
}

export interface RewrittenModule {
  readonly module: SourceModule;
  readonly text: string;
  readonly added: number;
  readonly annotations: readonly Annotation[];
  readonly insertions: readonly Insertion[];
  readonly warning?: string;
}

export interface Rewriting {
  /** Every target module, changed or not. */
  readonly modules: readonly RewrittenModule[];
  /** Modules that stay as they were because the result could not be trusted. */
  readonly refused: readonly SkippedFile[];
  /** The slots that were to be filled, whether or not they had a type. */
  readonly tried: readonly Answer[];
  readonly tally: Tally;
}

function isOpenSlot({ basis, node, scope, statement }: Answer): boolean {
  if (basis !== "inferred" || node.kind === "Lambda") return false;
  if (node.kind === "Parameter") return scope.kind === "function" && !node.annotation;
  return node.kind === "FunctionDef" ? !node.returns : statement !== undefined;
}

function hasType({ type, kind }: Answer): boolean {
  return type !== UNKNOWN && (type !== NEVER || kind === "return");
}

function coverageOf(answers: readonly Answer[], modules: readonly RewrittenModule[]): Tally["coverage"] {
  const countsAsSlot = (answer: Answer): boolean =>
    isInSignature(answer) && answer.scope.kind === "function" && answer.basis !== "implicit";
  const slots = answers.filter(countsAsSlot);
  const before = slots.filter((answer) => !isOpenSlot(answer)).length;
  const added = modules.flatMap(({ annotations }) => annotations).filter(({ answer }) => countsAsSlot(answer));
  return { slots: slots.length, before, after: before + added.length };
}

function assumedReadersOf(doubts: readonly Doubt[]): AssumedReader[] {
  const byPackage = new Map<string, Doubt[]>();
  for (const doubt of doubts) append(byPackage, doubt.package, doubt);
  return [...byPackage].sort(([a], [b]) => compareText(a, b)).map(([, own]) => ({ ...own[0]!, slots: own.length }));
}

function unchanged(module: SourceModule): RewrittenModule {
  return { module, text: module.text, added: 0, annotations: [], insertions: [] };
}

function unquoted(annotation: Annotation): Annotation {
  return { ...annotation, text: annotation.text.replace(/^(["'])([^\\]*)\1$/, "$2") };
}

function rewriteModule(
  context: NamingContext,
  module: SourceModule,
  answers: readonly Answer[],
  generics: GenericClasses,
  postponement: Postponement | undefined,
): RewrittenModule {
  if (answers.length === 0) return unchanged(module);
  const naming = new Naming(context, module);
  const variables = new TypeVariables(naming);
  const { scopes } = context.tracer.bound(module);
  const bases = generics.based.flatMap((info) => {
    const body = scopes.get(info.node!);
    return body ? [genericBase(naming, variables, info, body)] : [];
  });
  const spelled = annotationsFor(
    naming,
    variables,
    answers.map((answer) => asDeclared(answer, generics)),
  );
  const isAsked = postponement !== undefined && spelled.length > 0 && !module.tree.body.some(isPostponingImport);
  const obstacle = isAsked ? postponement.obstacleIn(naming) : undefined;
  const postpones = isAsked && obstacle === undefined;
  const annotations = postpones ? spelled.map(unquoted) : spelled;
  const header = headerInsertions(naming, new Set([...bases, ...annotations].flatMap((each) => each.needs)), postpones);
  const insertions = [
    ...header,
    ...bases,
    ...annotations.flatMap(({ answer, text }) => annotationInsertions(answer, text)),
  ];
  const text = applyInsertions(module.text, insertions);
  const [headerSpans, baseSpans] = [spansAfterwards(insertions, header), spansAfterwards(insertions, bases)];
  const { notebook } = module;
  const parse = notebook && ((edited: string): ast.Module => notebook.reread(edited).tree);
  const harm = findHarm(module.tree, text, headerSpans, baseSpans, postpones, parse);
  if (harm) throw new Error(harm);
  const warning = obstacle && `${module.displayPath} gets no \`__future__\` import, as ${obstacle}`;
  return { module, text, added: annotations.length, annotations, insertions, warning };
}

export function rewrite(
  program: BoundProgram,
  answers: readonly Answer[],
  readers: Readers,
  {
    genericClasses: inferred = [],
    addGenericBase = false,
    futureAnnotations = false,
    selects,
    generated,
  }: RewriteOptions = {},
): Rewriting {
  const tracer = new ImportTracer(program);
  const exemptions = new Exemptions(tracer, readers);
  const targets = program.project.modules.filter((module) => module.role === "target");
  const wanted = new Map<SourceModule, Answer[]>(targets.map((module) => [module, []]));
  const leftAlone: Partial<Record<Exemption, number>> = {};
  const gaps: Partial<Record<Gap, number>> = {};
  const tally = { added: 0, unknown: 0, unnameable: 0, leftAlone, gaps };
  const tried: Answer[] = [];
  const doubts: Doubt[] = [];
  for (const answer of answers.filter(isOpenSlot)) {
    const exemption = isSwitchedOff(answer.module, answer.node)
      ? "switched off by a comment"
      : selects?.(answer) === false
        ? "not selected"
        : generated?.has(answer.module)
          ? "migrations and generated files"
          : exemptions.of(answer);
    const isRead = exemption === "class fields" || exemption === "annotations read at run time";
    const doubt = isRead ? exemptions.readingOf(answer)?.doubt : undefined;
    if (doubt) doubts.push(doubt);
    if (!exemption) tried.push(answer);
    if (exemption) leftAlone[exemption] = (leftAlone[exemption] ?? 0) + 1;
    else if (hasType(answer) && !answer.withheld) wanted.get(answer.module)?.push(answer);
    else {
      const { gap = "its value is unknown" } = answer;
      gaps[gap] = (gaps[gap] ?? 0) + 1;
      tally.unknown++;
    }
  }

  const classesIn = (modules: readonly SourceModule[]): ClassInfo[] =>
    inferred.filter(({ node }) => modules.some((module) => tracer.bound(module).scopes.has(node!)));
  // A class none of whose slots is written gets no base, and so no type arguments elsewhere.
  const touched = new Set(
    [...wanted.values()].flat().flatMap(({ scope }) => [...outwardsFrom(scope)].map(({ node }) => node)),
  );
  const editable = inferred.filter(({ node }) => touched.has(node!));
  const able = editable.filter(takesGenericBase);
  const generics = { inferred, based: addGenericBase ? able : [] };

  const context = { tracer, definitions: new Definitions(tracer), freeNames: new FreeNames(tracer) };
  const postponement = futureAnnotations ? new Postponement(readers) : undefined;
  const refused: SkippedFile[] = [];
  const modules = [...wanted].map(([module, own]) => {
    try {
      const rewritten = rewriteModule(context, module, own, generics, postponement);
      tally.added += rewritten.added;
      tally.unnameable += own.length - rewritten.added;
      return rewritten;
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      refused.push({ displayPath: module.displayPath, reason: `not annotated, as ${cause}` });
      return unchanged(module);
    }
  });
  const changed = classesIn(modules.filter(({ module, text }) => text !== module.text).map(({ module }) => module));
  const genericClasses = {
    baseAdded: generics.based.filter((info) => changed.includes(info)).length,
    baseWithheld: able.length - generics.based.length,
    baseUnsafe: editable.length - able.length,
  };
  const totals = { genericClasses, assumedReaders: assumedReadersOf(doubts), coverage: coverageOf(answers, modules) };
  return { modules, refused, tried, tally: { ...tally, ...totals } };
}
