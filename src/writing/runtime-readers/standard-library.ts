// Models of the standard-library functions that pass functions and classes on, or look them up.

import type { Scope } from "../../python/binding/model.js";
import { stringOf } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import { isAnnotationsName } from "./annotation-syntax.js";
import { type CallRules, mayHaveKeyword, positional, type ReaderCall } from "./calls.js";
import { HARMLESS } from "./externals.js";
import { type Box, Cell } from "./graph.js";
import { type Members, OWN_SIGNATURE } from "./members.js";
import { FIELDS, NAMES } from "./model.js";
import type { Namespaces } from "./namespaces.js";
import { newBox, type Store } from "./store.js";

/** What the rules for statements and expressions work with. */
export interface Flows {
  readonly store: Store;
  readonly namespaces: Namespaces;
  readonly members: Members;
  readonly calls: CallRules;
}

type Model = (flows: Flows, site: ReaderCall) => void;

/** The text that a computed string is sure to start with. */
function startOf(node: ast.Expression | undefined, source: string): string {
  if (node?.kind === "FormatString") return /^\w+["']+([\w.]*)/.exec(source.slice(node.start, node.end))?.[1] ?? "";
  const template =
    node?.kind === "BinOp"
      ? node.left
      : node?.kind === "Call" && node.callee.kind === "Attribute" && node.callee.name.text === "format"
        ? node.callee.value
        : node;
  return /^[\w.]*/.exec(stringOf(template) ?? "")![0];
}

function resultBox({ store }: Flows, { result }: ReaderCall): Box {
  const box = newBox();
  store.graph.add(result, box);
  return box;
}

/** Converting a signature to text reveals its annotations, and so counts as reading them. */
export function showSignatures({ store }: Flows, shown: Cell | undefined): void {
  store.graph.watch(shown, (value) => {
    if (value.kind === "signature" && value.showsAnnotations) store.read(value.of, OWN_SIGNATURE);
  });
}

const collect: Model = (flows, site) => {
  const { items } = resultBox(flows, site);
  for (const { form, name, value } of site.args) {
    if (name !== "key") flows.store.graph.flow(form === "positional" ? flows.calls.itemsOf(value) : value, items);
  }
};

const collectPairs: Model = (flows, site) => {
  const { store, calls } = flows;
  const box = resultBox(flows, site);
  // The values of a `defaultdict` are containers in turn.
  store.graph.add(box.items, box);
  for (const { form, value } of site.args) {
    const items = form === "positional" ? calls.itemsOf(value) : value;
    store.graph.flow(items, box.items);
    store.graph.flow(calls.itemsOf(items), box.items);
  }
};

const pick: Model = ({ store, calls }, { args, result }) => {
  store.graph.flow(calls.itemsOf(args[0]?.value), result);
  for (const { form, value } of args.slice(1)) if (form === "positional") store.graph.flow(value, result);
};

const map: Model = (flows, site) => {
  const [callee, ...rest] = site.args.map(({ value }) => value);
  const args = positional(...rest.map((each) => flows.calls.itemsOf(each)));
  flows.calls.call(callee, { args, result: resultBox(flows, site).items });
};

const partial: Model = ({ store, calls }, site) => {
  const { graph, externals } = store;
  const [callee, ...args] = site.args;
  calls.call(callee?.value, { args, result: new Cell() });
  const shifts = args.some(({ form }) => form === "positional" || form === "*");
  graph.watch(callee?.value, (value) => {
    if (value.kind === "function" && shifts) return graph.add(site.result, store.function(value.scope, "some"));
    const isPackage = value.kind === "external" && !externals.isStandard(value);
    graph.add(site.result, isPackage ? externals.result(value, (keyword) => mayHaveKeyword(site, keyword)) : value);
  });
};

const getAttribute: Model = ({ store, members }, { args: [owner, key, fallback], result, scope }) => {
  const name = stringOf(key?.node);
  store.graph.flow(fallback?.value, result);
  if (isAnnotationsName(name)) return;
  if (name === undefined) members.getAll(owner?.value, startOf(key?.node, scope?.module.text ?? ""), result);
  else members.get(owner?.value, name, result);
};

const listNames: Model = ({ store }, { args, result, isLookUp }) => {
  if (!isLookUp) store.read(args[0]?.value, NAMES);
  store.graph.add(result, HARMLESS);
};

const listMembers: Model = (flows, site) => {
  const { store, members } = flows;
  if (!site.isLookUp) store.read(site.args[0]?.value, NAMES);
  const own = site.scope && store.graph.holding(store.module(site.scope.module));
  members.getAll(site.args.length > 0 ? site.args[0]!.value : own, "", resultBox(flows, site).items);
};

const classOf: Model = ({ store, members, calls }, { args: [first, bases, namespace], result }) => {
  if (!namespace) {
    store.graph.watch(first?.value, (value) => {
      if (value.kind === "instance") members.getFrom(value, "__class__", result);
      else if (value.kind === "group" && value.holds === "objects") store.graph.add(result, value);
    });
    return;
  }
  // `type(name, bases, namespace)` has no class statement, so its bases stand for it. Any of them may be a model.
  store.graph.flow(calls.itemsOf(bases?.value), result);
  store.read(bases?.value, FIELDS);
};

/** Adds the program's module that a constant or `__name__` names. */
export function addNamedModule({ store, namespaces }: Flows, name: ast.Expression, scope: Scope, to: Cell): void {
  const written = stringOf(name);
  const module =
    name.kind === "Name" && name.id === "__name__"
      ? scope.module
      : written && namespaces.ownModuleNamed(scope.module, written);
  if (module) store.graph.add(to, store.module(module));
}

const importByName: Model = (flows, { args: [name], result, scope }) => {
  flows.store.graph.add(result, HARMLESS);
  if (scope && name?.node) addNamedModule(flows, name.node, scope, result);
};

const importModule: Model = (flows, { args: [name], result, scope }) => {
  const { store, namespaces } = flows;
  if (!scope) return;
  if (name?.node?.kind === "Name") addNamedModule(flows, name.node, scope, result);
  const written = stringOf(name?.node);
  const start = startOf(name?.node, scope.module.text);
  const level = /^\.*/.exec(start)![0].length;
  if (written !== undefined) store.graph.add(result, namespaces.moduleValue(scope.module, written.slice(level), level));
  else if (start !== "" && level === 0) {
    for (const module of namespaces.modulesStarting(start)) store.graph.add(result, store.module(module));
  } else store.graph.add(result, store.anyModule);
};

const MODELS: readonly (readonly [module: string, names: string, model: Model])[] = [
  ["builtins", "list tuple set frozenset sorted reversed iter enumerate zip filter", collect],
  ["itertools", "chain islice cycle product zip_longest", collect],
  ["collections", "deque", collect],
  ["queue", "Queue SimpleQueue LifoQueue PriorityQueue", collect],
  ["weakref", "WeakSet", collect],
  ["types", "SimpleNamespace MappingProxyType", collect],
  ["argparse", "Namespace", collect],
  ["threading", "local", collect],
  ["contextvars", "ContextVar", collect],
  ["inspect", "Signature", collect],
  ["builtins", "dict dict.fromkeys", collectPairs],
  ["collections", "OrderedDict defaultdict ChainMap namedtuple", collectPairs],
  ["itertools", "chain.from_iterable", collectPairs],
  ["weakref", "WeakValueDictionary WeakKeyDictionary", collectPairs],
  ["builtins", "next min max", pick],
  ["random", "choice", pick],
  ["builtins", "map", map],
  ["functools", "partial partialmethod", partial],
  ["types", "MethodType", partial],
  ["builtins", "getattr", getAttribute],
  ["builtins", "vars globals", listMembers],
  ["inspect", "getmembers getmembers_static", listMembers],
  ["builtins", "type", classOf],
  ["importlib", "import_module", importModule],
  ["importlib", "__import__", importByName],
  ["builtins", "__import__", importByName],
  // `sys.modules` is never called. It is listed so that it keeps its name for the rule for subscripts.
  ["sys", "modules", importByName],
  ["builtins", "dir", listNames],
  [
    "builtins",
    "setattr",
    ({ members }, { args: [owner, key, value] }) => members.set(owner?.value, stringOf(key?.node) ?? "*", value?.value),
  ],
  [
    "builtins",
    "str repr format print",
    (flows, { args }) => {
      for (const { value } of args) showSignatures(flows, value);
    },
  ],
  ["builtins", "isinstance issubclass hasattr callable len id super", () => undefined],
  ["copy", "copy deepcopy", ({ store }, { args, result }) => store.graph.flow(args[0]?.value, result)],
  ["inspect", "getmro", ({ store }, { args, result }) => store.graph.flow(args[0]?.value, result)],
  ["typing", "cast", ({ store }, { args, result }) => store.graph.flow(args[1]?.value, result)],
  [
    "inspect",
    "signature getfullargspec Signature.from_callable",
    ({ store }, { args: [first], result }) => {
      if (first?.value) store.graph.add(result, store.signature(first.value, true));
    },
  ],
  [
    "functools",
    "update_wrapper",
    ({ store }, { args: [wrapper, original], result }) => {
      store.wraps(wrapper?.value, original?.value);
      store.graph.flow(wrapper?.value, result);
    },
  ],
  // The rule for calls links the wrapper to what it wraps.
  ["functools", "wraps", ({ store }, { result }) => store.graph.add(result, HARMLESS)],
];

export const STANDARD_MODELS: ReadonlyMap<string, Model> = new Map(
  MODELS.flatMap(([module, names, model]) => names.split(" ").map((name) => [`${module}.${name}`, model] as const)),
);
