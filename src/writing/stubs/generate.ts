// Writes the stubs of a program's target modules, in memory.

import type { Answer } from "../../inference/answers/model.js";
import { Declarations } from "../../python/declarations/declarations.js";
import { causeOf } from "../../python/project/errors.js";
import { topPackageOf } from "../../python/project/import-paths.js";
import type { Project, SkippedFile, SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import type { ClassInfo, Type } from "../../python/types/model.js";
import { Importables } from "../spelling/importables.js";
import type { StubProgram, StubStyle } from "./model.js";
import { ModuleStub } from "./module.js";

export interface Stub {
  readonly module: SourceModule;
  /** The declarations of the source that the stub was made from. */
  readonly declarations: Declarations;
  /** The stub's relative path, with `/`, such as `shop/cart.pyi`. */
  readonly file: string;
  readonly text: string;
}

function fileOf({ importName, isPackage }: SourceModule): string {
  return `${importName.replaceAll(".", "/")}${isPackage ? "/__init__" : ""}.pyi`;
}

function unconditionalImports({ tree }: SourceModule): string[] {
  return tree.body.flatMap((statement) => {
    if (statement.kind === "Import") return statement.names.map(({ name }) => name);
    return statement.kind === "ImportFrom" && statement.level === 0 ? [statement.module] : [];
  });
}

/** `declared` holds the nodes of the slots that the stubs show, which leaves out most private ones. */
export function generateStubs(
  inference: { project: Project; answers: readonly Answer[]; genericClasses: readonly ClassInfo[] },
  style: StubStyle,
): { stubs: Stub[]; refused: SkippedFile[]; declared: ReadonlySet<ast.Node> } {
  const { project, answers, genericClasses } = inference;
  const declarations = new Declarations(project);
  const { imports } = declarations.resolver;
  const targets = project.modules.filter(({ role }) => role === "target");
  const required: Parameters<StubProgram["require"]>[] = [];
  const types = new Map<ast.Node, Type>(answers.map(({ node, type }) => [node, type]));
  const declared = new Set<ast.Node>();
  const program: StubProgram = {
    style,
    declarations,
    imports,
    definitions: new Importables(imports),
    types: {
      get: (node) => {
        declared.add(node);
        return types.get(node);
      },
    },
    inferredGenerics: new Map(genericClasses.map((info) => [info.node, info])),
    dependencies: new Set(targets.flatMap(unconditionalImports).map(topPackageOf)),
    require: (...need) => void required.push(need),
  };

  const open = new Map<SourceModule, ModuleStub>();
  const refused: SkippedFile[] = [];
  const attempt = (module: SourceModule, work: () => void): void => {
    try {
      work();
    } catch (error) {
      open.delete(module);
      refused.push({ displayPath: module.displayPath, reason: `no stub, as ${causeOf(error)}` });
    }
  };
  const sources = new Map<string, SourceModule>();
  for (const module of targets)
    attempt(module, () => {
      const rival = sources.get(fileOf(module));
      if (rival) throw new Error(`${rival.displayPath} has the same module name`);
      sources.set(fileOf(module), module);
      open.set(module, new ModuleStub(program, module));
      open.get(module)?.requireInterface();
    });
  // The list grows while it is read: each declaration requires the names that it mentions.
  for (const [module, name, isExported] of required) attempt(module, () => open.get(module)?.declare(name, isExported));

  const stubs: Stub[] = [];
  for (const [module, stub] of open)
    attempt(module, () => stubs.push({ module, declarations, file: fileOf(module), text: stub.text() }));
  return { stubs, refused, declared };
}
