// Evaluates expressions to symbolic values. A subclass says what names, attributes and calls give.

import { remember } from "../../common/maps.js";
import { soleAssignment } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { instance } from "../../python/types/factory.js";
import { applyBinary, applyUnary } from "./arithmetic.js";
import { isInstance, isNone } from "./classes.js";
import type { Moment } from "./effects/timeline.js";
import { compareAtoms, lengthOf, type PlainComparison, truthOf } from "./length-and-truth.js";
import {
  and,
  calculate,
  equal,
  FALSE,
  implies,
  integer,
  integerVariable,
  ite,
  less,
  not,
  or,
  type Term,
  TRUE,
  truthValue,
} from "./logic/terms.js";
import type { TypedProgram } from "./program.js";
import { membersOfEnum } from "./symbols.js";
import {
  assuming,
  choose,
  mapCases,
  NONE_ATOM,
  numberOf,
  single,
  test,
  objectAtom,
  unknownTruth,
  unknownValue,
  type SymbolicValue,
} from "./values.js";

/** Thrown where code nests too deeply to follow. The claim is then undecided. */
export class TooDeep extends Error {}

const MAX_DEPTH = 400;
let depth = 0;

export function descend<T>(work: () => T): T {
  try {
    if (++depth > MAX_DEPTH) throw new TooDeep();
    return work();
  } finally {
    depth--;
  }
}

const DISPLAYS: Readonly<Record<string, string>> = { List: "list", Tuple: "tuple", Set: "set", Dict: "dict" };

/** Python keeps an escaped pair of surrogates as two characters, but the tree holds it as the one that it encodes. */
const ESCAPED_SURROGATE = /\\(u|U0000)d[89ab]/i;

function asBool(term: Term, given = TRUE): SymbolicValue {
  return single({ kind: "bool", term }, given);
}

export function combine(operator: ast.BinaryOperator, left: SymbolicValue, right: SymbolicValue): SymbolicValue {
  // Objects have no arithmetic here, so pairing them up would only multiply the cases.
  if ([left, right].some(({ cases }) => !cases.some(({ atom }) => numberOf(atom))))
    return assuming(unknownValue(), left.given, right.given);
  return mapCases(left, (a) => mapCases(right, (b) => applyBinary(operator, a, b)));
}

export abstract class Evaluator {
  private readonly values = new Map<ast.Node, SymbolicValue>();
  private readonly truths = new Map<ast.Node, Term>();

  constructor(readonly program: TypedProgram) {}

  abstract scopeOf(node: ast.Node): Scope;
  /** The moment when the node has just run. */
  abstract momentAfter(node: ast.Node): Moment;
  /** For a name, an attribute, a call or any other expression that is not built from the values of its parts. */
  protected abstract lookUpValue(node: ast.Expression): SymbolicValue;

  value(node: ast.Expression): SymbolicValue {
    return remember(this.values, node, () => descend(() => this.compute(node)));
  }

  truth(node: ast.Expression): Term {
    return remember(this.truths, node, () => descend(() => this.computeTruth(node)));
  }

  compare(operator: PlainComparison, left: SymbolicValue, right: SymbolicValue): Term {
    return test(left, (a) => test(right, (b) => compareAtoms(this.program, operator, a, b)));
  }

  /** `isinstance(value, classes)`. */
  instanceTest(value: SymbolicValue, classes: ast.Expression): Term {
    const { program } = this;
    if (classes.kind === "Tuple") return or(...classes.items.map((item) => this.instanceTest(value, item)));
    if (classes.kind === "BinOp")
      return or(this.instanceTest(value, classes.left), this.instanceTest(value, classes.right));
    if (classes.kind === "Constant") return test(value, (atom) => isNone(program, atom));
    const found = program.declarations.resolver.expression(classes, this.scopeOf(classes));
    const type = found && program.declarations.valueOf(found);
    const made = type?.kind === "class" ? type.instance : undefined;
    return made?.kind === "instance" ? test(value, (atom) => isInstance(program, atom, made.class)) : unknownTruth();
  }

  /** The value of a module's or class's constant, or of an enum's member. */
  protected constant(node: ast.Expression): SymbolicValue | undefined {
    const { declarations, symbols } = this.program;
    const found = declarations.resolver.expression(node, this.scopeOf(node));
    if (found?.kind !== "symbol") return undefined;
    const { name, scope } = found.symbol;
    const owner = scope.kind === "class" ? declarations.classOf(scope) : undefined;
    if (owner?.isEnum) return membersOfEnum(owner)?.has(name) ? single(symbols.atom(owner, name)) : undefined;
    const assigned = soleAssignment(found.symbol);
    if (!assigned || scope.kind === "function" || scope.module.role === "library") return undefined;
    const { statement } = assigned;
    const annotation = statement.kind === "AnnAssign" ? statement.annotation : undefined;
    const isFinal = annotation && lastName(annotation.kind === "Subscript" ? annotation.value : annotation) === "Final";
    if (!isFinal && (name !== name.toUpperCase() || this.program.propagation.survey.namesSetFromOutside.has(name)))
      return undefined;
    const value = new ConditionEvaluator(this.program, scope).value(assigned.value);
    return value.cases.every(({ atom }) => "term" in atom && atom.term.low === atom.term.high) ? value : undefined;
  }

  private computeTruth(node: ast.Expression): Term {
    if (node.kind === "UnaryOp" && node.operator === "not") return not(this.truth(node.operand));
    if (node.kind === "BoolOp")
      return (node.operator === "and" ? and : or)(...node.values.map((each) => this.truth(each)));
    return test(this.value(node), (atom) => truthOf(this.program, atom, this.momentAfter(node)));
  }

  private compute(node: ast.Expression): SymbolicValue {
    switch (node.kind) {
      case "Constant":
        return this.literal(node);
      case "BinOp":
        return combine(node.operator, this.value(node.left), this.value(node.right));
      case "UnaryOp": {
        const { operator, operand } = node;
        if (operator === "not") return asBool(not(this.truth(operand)), this.value(operand).given);
        return mapCases(this.value(operand), (atom) => applyUnary(operator, atom));
      }
      case "BoolOp":
        return node.values.slice(0, -1).reduceRight(
          (rest, each) => {
            const decides = node.operator === "or" ? this.truth(each) : not(this.truth(each));
            return assuming(choose(decides, this.value(each), rest), this.value(each).given);
          },
          this.value(node.values.at(-1)!),
        );
      case "IfExp":
        return assuming(
          choose(this.truth(node.test), this.value(node.body), this.value(node.orElse)),
          this.value(node.test).given,
        );
      case "Compare":
        return this.comparison(node);
      case "NamedExpr":
        return this.value(node.value);
      case "List":
      case "Tuple":
      case "Set":
      case "Dict":
        return single(
          objectAtom(this.program.declarations.standard(DISPLAYS[node.kind]!), "opaque", {
            madeBy: node,
            madeAt: this.momentAfter(node),
          }),
        );
      case "Call":
        return this.builtinCall(node) ?? this.lookUpValue(node);
      default:
        return this.lookUpValue(node);
    }
  }

  private literal(node: ast.Constant): SymbolicValue {
    const { declarations, symbols } = this.program;
    const { value } = node;
    if (value.type === "None") return single(NONE_ATOM);
    if (value.type === "bool") return asBool(truthValue(value.value));
    if (value.type === "int") return single({ kind: "int", term: integer(value.value) });
    if (value.type === "str") {
      const info = declarations.standard("str").class;
      return ESCAPED_SURROGATE.test(this.scopeOf(node).module.text.slice(node.start, node.end))
        ? single({ kind: "symbol", class: info, term: integerVariable("opaque") })
        : single(symbols.atom(info, value.value));
    }
    return value.type === "Ellipsis"
      ? unknownValue()
      : single(objectAtom(instance(declarations.standard(value.type).class), "opaque", { madeBy: node }));
  }

  private comparison({ left, operators, comparators }: ast.Compare): SymbolicValue {
    let [holds, given, before] = [TRUE, this.value(left).given, this.value(left)];
    for (const [index, operator] of operators.entries()) {
      const right = comparators[index]!;
      const value = this.value(right);
      const step =
        operator === "in" || operator === "not in"
          ? this.containment(before, right)
          : this.compare(operator === "!=" ? "==" : operator === "is not" ? "is" : operator, before, value);
      given = and(given, implies(holds, value.given));
      holds = and(holds, ["!=", "is not", "not in"].includes(operator) ? not(step) : step);
      before = value;
    }
    return asBool(holds, given);
  }

  private containment(item: SymbolicValue, container: ast.Expression): Term {
    if (container.kind === "Tuple" || container.kind === "List" || container.kind === "Set")
      return or(
        ...container.items.map((each) =>
          each.kind === "Starred" ? unknownTruth() : this.compare("==", item, this.value(each)),
        ),
      );
    const range = this.rangeOf(container);
    return test(item, (atom) => {
      const number = numberOf(atom);
      return number && range ? range.has(number) : unknownTruth();
    });
  }

  /** The bounds and the membership test of a call of `range` on integers. */
  rangeOf(node: ast.Expression): { readonly start: Term; readonly stop: Term; has(item: Term): Term } | undefined {
    if (node.kind !== "Call" || this.builtinName(node) !== "builtins.range" || node.args.length === 0) return undefined;
    const numbers = node.args.map(({ value }) => this.number(value));
    if (numbers.includes(undefined)) return undefined;
    const bounds = numbers.length === 1 ? [integer(0), ...numbers] : numbers;
    const [start, stop, step = integer(1)] = bounds as [Term, Term, Term?];
    const has = (item: Term): Term =>
      and(
        or(
          and(less(integer(0), step), not(less(item, start)), less(item, stop)),
          and(less(step, integer(0)), not(less(start, item)), less(stop, item)),
        ),
        equal(calculate("%", calculate("-", item, start), step), integer(0)),
      );
    return { start, stop, has };
  }

  /** Undefined unless the expression is a number in every case. */
  number(node: ast.Expression): Term | undefined {
    const { cases } = this.value(node);
    if (!cases.every(({ atom }) => numberOf(atom))) return undefined;
    return cases.reduceRight((rest, { when, atom }) => ite(when, numberOf(atom)!, rest), numberOf(cases.at(-1)!.atom)!);
  }

  private builtinName(call: ast.Call): string | undefined {
    const isPlain = call.args.every(({ form }) => form === "positional");
    return isPlain ? this.program.declarations.resolver.fullNameOf(call.callee, this.scopeOf(call)) : undefined;
  }

  private builtinCall(call: ast.Call): SymbolicValue | undefined {
    const name = this.builtinName(call);
    const args = call.args.map(({ value }) => value);
    const [first, second] = args as [ast.Expression, ast.Expression];
    if ((name === "builtins.min" || name === "builtins.max") && args.length > 1) {
      const operator = name === "builtins.min" ? "<" : ">";
      return args
        .map((arg) => this.value(arg))
        .reduce((best, next) =>
          assuming(choose(this.compare(operator, next, best), next, best), next.given, best.given),
        );
    }
    switch (`${name}/${args.length}`) {
      case "typing.cast/2":
        return this.value(second);
      case "builtins.isinstance/2":
        return asBool(this.instanceTest(this.value(first), second), this.value(first).given);
      case "builtins.bool/1":
        return asBool(this.truth(first), this.value(first).given);
      case "builtins.len/1":
        return mapCases(this.value(first), (atom) =>
          single({ kind: "int", term: lengthOf(this.program, atom, this.momentAfter(first)) }),
        );
      case "builtins.int/1":
        return this.number(first) && mapCases(this.value(first), (atom) => applyUnary("+", atom));
      case "builtins.abs/1":
        return mapCases(this.value(first), (atom) => {
          const isNegative = numberOf(atom) ? less(numberOf(atom)!, integer(0)) : FALSE;
          return choose(isNegative, applyUnary("-", atom), applyUnary("+", atom));
        });
      default:
        return undefined;
    }
  }
}

/** For expressions outside the flow of control: conditions, bounds, defaults and constants. */
export class ConditionEvaluator extends Evaluator {
  constructor(
    program: TypedProgram,
    private readonly scope: Scope,
    private readonly named: (name: string) => SymbolicValue | undefined = () => undefined,
    private readonly moment: Moment = () => "defined",
  ) {
    super(program);
  }

  scopeOf(): Scope {
    return this.scope;
  }

  momentAfter(): Moment {
    return this.moment;
  }

  protected lookUpValue(node: ast.Expression): SymbolicValue {
    return (node.kind === "Name" ? this.named(node.id) : undefined) ?? this.constant(node) ?? unknownValue();
  }
}
