// Annotates the target modules of a program, in memory.

import { groupBy } from "../../common/maps.js";
import type { Answer, Gap } from "../../inference/answers/model.js";
import { outwardsFrom } from "../../python/binding/scopes.js";
import type { BoundProgram } from "../../python/imports/model.js";
import { ImportResolver } from "../../python/imports/resolver.js";
import { compareText, type FileTree } from "../../python/project/file-tree.js";
import type { SkippedFile, SourceModule } from "../../python/project/model.js";
import { isSwitchedOff } from "../../python/project/off-comments.js";
import type * as ast from "../../python/syntax/tree.js";
import { NEVER, UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo } from "../../python/types/model.js";
import type { AssumedPackage, Readers } from "../runtime-readers/model.js";
import { Aliases } from "../spelling/aliases.js";
import { type Annotation, annotationsFor, isInSignature } from "../spelling/annotations.js";
import { FreeNames } from "../spelling/free-names.js";
import { Importables } from "../spelling/importables.js";
import { ModuleStyles } from "../spelling/module-style.js";
import { Naming, type NamingContext } from "../spelling/naming.js";
import { RuntimeNames } from "../spelling/runtime-names.js";
import { TypeVariables } from "../spelling/type-variables.js";
import { declarationBlocks } from "./declaration-blocks.js";
import { type Exemption, Exemptions } from "./exemptions.js";
import { fitAnnotations } from "./fitting.js";
import { asDeclared, genericBase, type GenericClasses, takesGenericBase } from "./generic-bases.js";
import { headerInsertions } from "./header.js";
import { applyInsertions, type Insertion, spansAfterwards } from "./insertions.js";
import { Postponement } from "./postponement.js";
import type { SlotFilter } from "./selection.js";
import { findUnsafeChange } from "./unsafe-changes.js";
import { lineStyleOf } from "./wrapping/line-style.js";

export interface AssumedReader extends AssumedPackage {
  /** How many slots are left alone because the package may read their annotations. */
  readonly slots: number;
}

export interface Tally {
  readonly added: number;
  /** Slots for which inference has no type. */
  readonly unknown: number;
  /** The `unknown` slots, counted by cause. */
  readonly gaps: Readonly<Partial<Record<Gap, number>>>;
  /** Of the parameters and returns in the target files, other than `self` and `cls`: how many have an annotation. */
  readonly coverage: { readonly slots: number; readonly before: number; readonly after: number };
  /** Slots whose type cannot be named where the annotation would stand. */
  readonly unnameable: number;
  /** Slots that an annotation would change or cannot be put on, by cause. */
  readonly leftAlone: Readonly<Partial<Record<Exemption, number>>>;
  /** The packages that are taken to read annotations without being known to, sorted. */
  readonly assumedReaders: readonly AssumedReader[];
  /** The classes that are generic although their source does not say so, by what became of them. */
  readonly genericClasses: {
    readonly baseAdded: number;
    /** The class could take a `Generic` base, but the user did not ask for one. */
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
  readonly selects?: SlotFilter;
  /** Where the settings of formatters and linters are read. */
  readonly files?: FileTree;
}

export interface RewrittenModule {
  readonly module: SourceModule;
  readonly text: string;
  readonly added: number;
  readonly annotations: readonly Annotation[];
  readonly insertions: readonly Insertion[];
  /** The slots whose annotation no line has room for. */
  readonly crowdedOut?: readonly Answer[];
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

function isOpenSlot({ basis, node, scope, statement, isDeclaration = false }: Answer): boolean {
  if (basis !== "inferred" || node.kind === "Lambda") return false;
  if (node.kind === "Parameter") return scope.kind === "function" && !node.annotation;
  return node.kind === "FunctionDef" ? !node.returns : statement !== undefined || isDeclaration;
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

function assumedReadersOf(assumptions: readonly AssumedPackage[]): AssumedReader[] {
  const byPackage = groupBy(assumptions, (assumed) => assumed.package);
  return [...byPackage].sort(([a], [b]) => compareText(a, b)).map(([, own]) => ({ ...own[0]!, slots: own.length }));
}

function unchanged(module: SourceModule): RewrittenModule {
  return { module, text: module.text, added: 0, annotations: [], insertions: [] };
}

function rewriteModule(
  context: NamingContext & { readonly postponement: Postponement },
  module: SourceModule,
  answers: readonly Answer[],
  generics: GenericClasses,
  readers: Readers,
  futureAnnotations: boolean,
): RewrittenModule {
  if (answers.length === 0) return unchanged(module);
  const naming = new Naming(context, module);
  const isWanted = !naming.isPostponed && (futureAnnotations || (naming.style.postpones && !module.notebook));
  const obstacle = isWanted ? context.postponement.obstacleIn(naming) : undefined;
  const mayPostpone = isWanted && obstacle === undefined;
  naming.isPostponed ||= mayPostpone;

  const declared = answers.map((answer) => asDeclared(answer, generics));
  const types = declared.map(({ type }) => type);
  const variables = new TypeVariables(naming, types);
  const { scopes } = context.imports.bound(module);
  const bases = generics.based.flatMap((info) => {
    const body = scopes.get(info.node!);
    return body ? [genericBase(naming, variables, info, body)] : [];
  });
  const lineStyle = lineStyleOf(naming);
  const spelled = annotationsFor(naming, variables, declared);
  const inPlace = spelled.filter(({ answer }) => !answer.isDeclaration);
  const onNewLines = spelled.filter(({ answer }) => answer.isDeclaration);
  const fitted = fitAnnotations(module, inPlace, lineStyle);
  const blocks = declarationBlocks(naming, onNewLines, lineStyle, readers);
  const annotations = [...fitted.annotations, ...blocks.flatMap((block) => block.annotations)];
  const postpones = mayPostpone && annotations.length > 0;
  const uses = [...[...bases, ...blocks].map(({ needs }) => ({ needs, isEvaluated: true })), ...annotations];
  const header = headerInsertions(naming, lineStyle, uses, postpones);
  const newLines = [...header, ...blocks];
  const insertions = [...newLines, ...bases, ...fitted.insertions];
  const text = applyInsertions(module.text, insertions);
  const [lineSpans, baseSpans] = [spansAfterwards(insertions, newLines), spansAfterwards(insertions, bases)];
  const { notebook } = module;
  const parse = notebook && ((edited: string): ast.Module => notebook.reread(edited).tree);
  const problem = findUnsafeChange(module.tree, text, lineSpans, baseSpans, postpones, parse);
  if (problem) throw new Error(problem);
  const isMissed = futureAnnotations && obstacle !== undefined && annotations.length > 0;
  const warning = isMissed ? `${module.displayPath} gets no \`__future__\` import, as ${obstacle}` : undefined;
  return { module, text, added: annotations.length, annotations, insertions, crowdedOut: fitted.crowdedOut, warning };
}

export function rewrite(
  program: BoundProgram,
  answers: readonly Answer[],
  readers: Readers,
  options: RewriteOptions = {},
): Rewriting {
  const { genericClasses: inferred = [], addGenericBase, futureAnnotations = false, selects, generated } = options;
  const imports = new ImportResolver(program.project);
  const exemptions = new Exemptions(imports, readers);
  const targets = program.project.modules.filter((module) => module.role === "target");
  const wanted = new Map<SourceModule, Answer[]>(targets.map((module) => [module, []]));
  const leftAlone: Partial<Record<Exemption, number>> = {};
  const gaps: Partial<Record<Gap, number>> = {};
  const tally = { added: 0, unknown: 0, unnameable: 0, leftAlone, gaps };
  const tried: Answer[] = [];
  const assumptions: AssumedPackage[] = [];
  for (const answer of answers.filter(isOpenSlot)) {
    const exemption = isSwitchedOff(answer.module, answer.node)
      ? "switched off by a comment"
      : selects?.(answer) === false
        ? "not selected"
        : generated?.has(answer.module)
          ? "migrations and generated files"
          : exemptions.of(answer);
    const isRead = exemption === "class fields" || exemption === "annotations read at run time";
    const assumed = isRead ? exemptions.readingOf(answer)?.assumed : undefined;
    if (assumed) assumptions.push(assumed);
    if (!exemption) tried.push(answer);
    if (exemption) leftAlone[exemption] = (leftAlone[exemption] ?? 0) + 1;
    else if (hasType(answer) && !answer.withheld) wanted.get(answer.module)?.push(answer);
    else {
      const { gap = "its value is unknown" } = answer;
      gaps[gap] = (gaps[gap] ?? 0) + 1;
      tally.unknown++;
    }
  }

  // A class none of whose slots is written gets no base, and so no type arguments elsewhere.
  const scopes = [...wanted.values()].flat().flatMap(({ scope }) => [...outwardsFrom(scope)]);
  const touched = new Set(scopes.map(({ node }) => node));
  const editable = inferred.filter(({ node }) => touched.has(node!));
  const able = editable.filter(takesGenericBase);
  const generics = { inferred, based: addGenericBase ? able : [] };

  const context = {
    imports,
    definitions: new Importables(imports),
    freeNames: new FreeNames(imports, readers),
    runtimeNames: new RuntimeNames(imports),
    styles: new ModuleStyles(program.project, options.files),
    aliases: new Aliases(imports),
    postponement: new Postponement(readers),
  };
  const refused: SkippedFile[] = [];
  const modules = [...wanted].map(([module, own]) => {
    try {
      const rewritten = rewriteModule(context, module, own, generics, readers, futureAnnotations);
      const crowded = rewritten.crowdedOut?.length ?? 0;
      if (crowded > 0) leftAlone["no room on the line"] = (leftAlone["no room on the line"] ?? 0) + crowded;
      tally.added += rewritten.added;
      tally.unnameable += own.length - rewritten.added - crowded;
      return rewritten;
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      refused.push({ displayPath: module.displayPath, reason: `not annotated, as ${cause}` });
      return unchanged(module);
    }
  });
  const changed = modules.filter(({ module, text }) => text !== module.text).map(({ module }) => imports.bound(module));
  const genericClasses = {
    baseAdded: generics.based.filter(({ node }) => changed.some((bound) => bound.scopes.has(node!))).length,
    baseWithheld: able.length - generics.based.length,
    baseUnsafe: editable.length - able.length,
  };
  const assumedReaders = assumedReadersOf(assumptions);
  const totals = { genericClasses, assumedReaders, coverage: coverageOf(answers, modules) };
  const crowded = new Set(modules.flatMap(({ crowdedOut = [] }) => crowdedOut.map(({ node }) => node)));
  return { modules, refused, tried: tried.filter(({ node }) => !crowded.has(node)), tally: { ...tally, ...totals } };
}
