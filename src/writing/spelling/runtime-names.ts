// Whether a module is sure to hold a name at run time, once an import of it has run.
// When in doubt the result is no, which only costs a `TYPE_CHECKING` block and a pair of quotes.

import { remember } from "../../common/maps.js";
import type { Declaration } from "../../python/binding/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import type { SourceModule } from "../../python/project/model.js";
import { isStandard } from "../../python/project/typeshed.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { ImportCycles } from "./import-cycles.js";
import { oldestMinorFor } from "./oldest-python.js";

/** Classes that every Python 3 in use has, of modules whose import is quick and changes nothing. */
const HARMLESS_CLASSES: Readonly<Record<string, string>> = {
  argparse: "ArgumentParser Namespace Action",
  collections: "ChainMap Counter OrderedDict UserDict UserList UserString defaultdict deque",
  datetime: "date datetime time timedelta timezone tzinfo",
  decimal: "Context Decimal",
  enum: "Enum Flag IntEnum IntFlag",
  fractions: "Fraction",
  functools: "partial",
  io: "BufferedIOBase BufferedReader BufferedWriter BytesIO IOBase RawIOBase StringIO TextIOBase TextIOWrapper",
  numbers: "Complex Integral Number Rational Real",
  os: "PathLike stat_result",
  pathlib: "Path PurePath PurePosixPath PureWindowsPath",
  re: "Match Pattern",
  types: "CodeType FrameType FunctionType MappingProxyType MethodType ModuleType SimpleNamespace TracebackType",
  uuid: "UUID",
};
/** Typeshed does not say which names the versions before this one lack. */
const OLDEST_IN_TYPESHED = 10;
const REPLACES_ITSELF = /\bmodules\[__name__\]\s*=(?!=)/;
const CONDITIONAL = new Set<ast.Node["kind"]>(["If", "IfExp", "Try", "BoolOp", "Match"]);

export function isHarmlessClass(home: SourceModule, name: string): boolean {
  return isStandard(home) && !!HARMLESS_CLASSES[home.name]?.split(" ").includes(name);
}

/** The expressions of the form `a.b` that a module evaluates outside any condition or annotation. */
function membersUsedBy({ tree }: SourceModule): Set<string> {
  const used = new Set<string>();
  const annotations = new Set<ast.Node | undefined>();
  walk(tree, (node) => {
    annotations.add("annotation" in node ? node.annotation : node.kind === "FunctionDef" ? node.returns : undefined);
    if (node.kind === "Attribute" && node.value.kind === "Name" && !annotations.has(node))
      used.add(`${node.value.id}.${node.name.text}`);
    return !CONDITIONAL.has(node.kind) && !annotations.has(node);
  });
  return used;
}

function deletedBy({ tree }: SourceModule): Set<string> {
  const deleted = new Set<string>();
  walk(tree, (node) => {
    if (node.kind === "Delete") walk(node, (inner) => void (inner.kind === "Name" && deleted.add(inner.id)));
  });
  return deleted;
}

export class RuntimeNames {
  private readonly cycles: ImportCycles;
  private readonly usedMembers = new Map<SourceModule, ReadonlySet<string>>();
  private readonly deleted = new Map<SourceModule, ReadonlySet<string>>();

  constructor(private readonly imports: ImportResolver) {
    this.cycles = new ImportCycles(imports.project);
  }

  isDeleted(module: SourceModule, name: string): boolean {
    return remember(this.deleted, module, () => deletedBy(module)).has(name);
  }

  /** Whether `name` can safely be added to the statement `host`, which imports from `home`. */
  canJoin(importer: SourceModule, host: ast.ImportFrom, home: SourceModule, name: string): boolean {
    if (isStandard(home) && oldestMinorFor(this.imports.project, importer) < OLDEST_IN_TYPESHED) return false;
    if (!this.endsUpWith(home, name)) return false;
    if (!this.cycles.mayLoad(home, importer)) return true;
    // Even in a cycle, `home` has run as far as the names that `host` imports, so an earlier name is bound too.
    const { start } = this.soleBinding(home, name)!.node;
    const isFurther = (other: string): boolean =>
      !this.imports.project.resolveImport(home, other, 1) && (this.soleBinding(home, other)?.node.start ?? -1) > start;
    return host.names.some((alias) => isFurther(alias.name));
  }

  /** Whether `local.name` can be evaluated in `importer`, where `local` is its name for `home`. */
  hasMember(importer: SourceModule, local: string, home: SourceModule, name: string): boolean {
    if (isStandard(home)) return true;
    // `package.sub` is set only once `sub` has finished loading, and the package may rebind that name.
    if (local.includes(".") || this.isHiddenByPackage(home) || this.cycles.mayLoad(home, importer)) return false;
    if (this.endsUpWith(home, name)) return true;
    return (
      home.role === "library" &&
      remember(this.usedMembers, importer, () => membersUsedBy(importer)).has(`${local}.${name}`)
    );
  }

  private isHiddenByPackage({ importName }: SourceModule): boolean {
    const dot = importName.lastIndexOf(".");
    const module = dot < 0 ? undefined : this.imports.project.moduleNamed(importName.slice(0, dot));
    return !!module && this.imports.member({ kind: "module", module }, importName.slice(dot + 1))?.kind !== "module";
  }

  /** Whether `home` has the name once it has finished loading. */
  private endsUpWith(home: SourceModule, name: string): boolean {
    const binding = this.soleBinding(home, name);
    if (!binding || REPLACES_ITSELF.test(home.text)) return false;
    if (isStandard(home)) return binding.kind === "class" || binding.kind === "import";
    // A stub may declare more than there is, and one that came with typesat may be for another release.
    if (!home.isStub) return true;
    return (
      /[\\/](site|dist)-packages[\\/](?!typesat[\\/])/.test(home.path) &&
      !!this.imports.exports.listed(home)?.names.has(name)
    );
  }

  /** The one binding of a name, where that is a statement of the top level itself. */
  private soleBinding(module: SourceModule, name: string): Declaration | undefined {
    const [binding, other] = this.imports.bound(module).scope.symbols.get(name)?.declarations ?? [];
    if (!binding || other || this.isDeleted(module, name)) return undefined;
    if (binding.kind === "variable" && !binding.statement?.value) return undefined;
    const statement = "statement" in binding ? binding.statement : binding.node;
    return module.tree.body.some((each) => each === statement) ? binding : undefined;
  }
}
