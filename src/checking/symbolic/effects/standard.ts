// The parts of the standard library whose side effects are known. Whatever is not listed here may do anything.

function names(module: string, list: string): string[] {
  return list.split(" ").map((name) => `${module}.${name}`);
}

/** Classes whose instances hold no other objects. */
export const SCALARS = new Set(names("builtins", "int bool float complex str bytes range slice"));
export const IMMUTABLE = new Set([...SCALARS, ...names("builtins", "tuple frozenset")]);
/** Containers that store their items without hashing or comparing them. */
export const SEQUENCES = new Set([...names("builtins", "list tuple str bytes bytearray range"), "collections.deque"]);
export const CONCRETE = new Set([
  ...IMMUTABLE,
  ...SEQUENCES,
  ...names("builtins", "set dict"),
  ...names("collections", "defaultdict OrderedDict Counter"),
  ...names("_collections_abc", "dict_keys dict_values dict_items"),
]);
/** Abstract classes whose instances are taken to be of the `CONCRETE` classes, or of subclasses in the program. */
export const ABSTRACT = new Set(
  names("typing", "Sequence MutableSequence Mapping MutableMapping AbstractSet MutableSet"),
);
/** Bases that add no special method which could run other code. */
export const NEUTRAL_BASES = /^(builtins\.object|abc\.ABC|typing\.\w+|enum\.\w+)$/;
export const PLAIN_DECORATORS = new Set([
  ...names("builtins", "staticmethod classmethod property"),
  ...names("typing", "final override"),
  "functools.cached_property",
]);

// The special methods behind each kind of operation.
export const TRUTH = ["__bool__", "__len__"];
export const SHOWING = ["__str__", "__repr__", "__format__"];
export const EQUALITY = ["__eq__", "__ne__", "__hash__"];
export const ORDER = ["__lt__", "__le__", "__gt__", "__ge__"];

/** How a function treats its arguments. */
export type ArgumentUse = "ignores" | "measures" | "tests" | "classifies" | "iterates" | "shows" | "computes";

const ARGUMENT_USES: Readonly<Record<ArgumentUse, readonly string[]>> = {
  ignores: [...names("builtins", "id callable super object slice"), "typing.cast"],
  measures: ["builtins.len"],
  tests: ["builtins.bool"],
  classifies: names("builtins", "isinstance issubclass"),
  iterates: [...names("builtins", "list tuple enumerate zip reversed"), "collections.deque"],
  shows: names("builtins", "str repr ascii print"),
  computes: names(
    "builtins",
    "abs all any bin chr dict divmod float frozenset hash hex int max min oct ord pow range round set sorted sum",
  ),
};
const BY_NAME = new Map(
  Object.entries(ARGUMENT_USES).flatMap(([use, list]) => list.map((name) => [name, use as ArgumentUse])),
);

export function argumentUseOf(fullName: string): ArgumentUse | undefined {
  return BY_NAME.get(fullName) ?? (/^math\.\w+$/.test(fullName) ? "computes" : undefined);
}

/** Functions that raise for some values of the right type. */
export const PARTIAL_FUNCTIONS = /^(math\.\w+|builtins\.(chr|ord|divmod|pow))$/;
export const PARTIAL_METHODS = /^(pop\w*|remove|r?index|to_bytes|format\w*|encode|decode|move_to_end)$/;
/** Methods that raise for an empty separator. */
export const SPLITTERS = /^r?(split|partition)$/;
/** Functions that may run any handler, but accept every value. */
export const LOGGING_FUNCTIONS =
  /^(logging\.(Logger\.)?(debug|info|warning|error|exception|critical|log)|_?warnings\.warn)$/;

/** Iterators that give an item only where all their iterable arguments do. */
export const LAZY_WRAPPERS = new Set(names("builtins", "enumerate zip reversed"));
export const COPIERS = new Set(names("builtins", "list tuple sorted set frozenset"));
/** Functions that have finished with an iterable when they return. */
export const CONSUMERS = new Set([...COPIERS, ...names("builtins", "all any max min sum")]);

export const VIEWS = /^(keys|values|items)$/;
/** Methods of the mutable containers that change nothing. */
export const READ_ONLY_METHODS =
  /^(copy|count|index|get|keys|values|items|is(disjoint|subset|superset)|union|\w*difference|intersection)$/;
/** Methods that neither hash nor compare an item. */
export const NON_INSPECTING_METHODS = /^(append(left)?|insert|clear|reverse|rotate|copy|keys|values|items)$/;
