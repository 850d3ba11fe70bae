// pytest: the parameters of tests and fixtures, from `parametrize` and from the fixtures that they name.

import { dirname } from "node:path";
import type { Scope } from "../../binding/model.js";
import { outwardsFrom, ownerOf } from "../../binding/scopes.js";
import { isWithin } from "../../project/file-tree.js";
import { argumentsFor, keywordArgument, positionals } from "../../syntax/argument-binding.js";
import { stringOf } from "../../syntax/constants.js";
import { lastName } from "../../syntax/names.js";
import type * as ast from "../../syntax/tree.js";
import { UNKNOWN } from "../../types/factory.js";
import type { Type } from "../../types/model.js";
import type { DeclaredFunction } from "../functions.js";
import type { Framework } from "./model.js";
import { type Decorator, isOn, type ProgramView } from "./program-view.js";

const TEST_FILE = /(^|\/)(test_\w*|\w+_test)\.py$/;
/** The class of each built-in fixture, and of its type argument. */
const BUILT_IN: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    tmp_path: ["pathlib.Path"],
    tmp_path_factory: ["pytest.TempPathFactory"],
    monkeypatch: ["pytest.MonkeyPatch"],
    capsys: ["pytest.CaptureFixture", "str"],
    capfd: ["pytest.CaptureFixture", "str"],
    capsysbinary: ["pytest.CaptureFixture", "bytes"],
    capfdbinary: ["pytest.CaptureFixture", "bytes"],
    caplog: ["pytest.LogCaptureFixture"],
    recwarn: ["pytest.WarningsRecorder"],
    request: ["pytest.FixtureRequest"],
    pytestconfig: ["pytest.Config"],
    pytester: ["pytest.Pytester"],
  }),
);

function fixtureNameOf(view: ProgramView, definition: DeclaredFunction): string | undefined {
  const decorator = view.decoratorsOf(definition).find(({ name }) => name === "pytest.fixture");
  const renamed = decorator && keywordArgument(decorator.args, "name");
  return decorator && (renamed ? stringOf(renamed) : definition.name);
}

function conftests({ declarations: { project, resolver } }: ProgramView): Scope[] {
  const modules = project.modules.filter(({ displayPath }) => /(^|\/)conftest\.py$/.test(displayPath));
  return modules.toSorted((a, b) => b.path.length - a.path.length).map((module) => resolver.bound(module).scope);
}

/** The fixtures in reach, nearest first: in the class, the module, and then each `conftest.py` on the way up. */
function fixturesSeenBy(view: ProgramView, { scope }: DeclaredFunction): DeclaredFunction[] {
  const above = view.once(conftests).filter(({ module }) => isWithin(dirname(module.path), scope.module.path));
  return [...outwardsFrom(ownerOf(scope)), ...above]
    .flatMap(({ children }) => children.filter((child) => child.kind === "function" && child !== scope))
    .map((child) => view.declarations.functionOf(child))
    .filter((each) => fixtureNameOf(view, each) !== undefined);
}

function* parametrized(view: ProgramView, { args }: Decorator): Generator<[string, Type]> {
  const [written, rows] = argumentsFor(args, ["argnames", "argvalues"]).map((each) => each?.value);
  if (!written) return;
  const listed = "items" in written ? written.items.map(stringOf) : stringOf(written)?.split(",");
  const names = (listed ?? []).flatMap((each) => each?.trim() ?? []).filter(Boolean);
  const cellsOf = (row: ast.Expression): readonly ast.Expression[] => {
    if (row.kind === "Call" && lastName(row.callee) === "param") return positionals(row.args);
    return (names.length > 1 || "items" in written) && "items" in row ? row.items : [row];
  };
  const table = rows && "items" in rows && !isOn(args, "indirect") ? rows.items.map(cellsOf) : [];
  const isRegular = table.every((cells) => cells.length === names.length);
  for (const [index, name] of names.entries())
    yield [name, isRegular ? view.typeOfAll(table.map((cells) => cells[index]!)) : UNKNOWN];
}

export const pytest: Framework = {
  package: "pytest",
  exits: /^pytest\.(fail|skip|xfail|exit)$/,
  *passes(view, definition) {
    const { name, scope, owner, node } = definition;
    const isTest = name.startsWith("test") && TEST_FILE.test(scope.module.displayPath);
    if (ownerOf(scope)!.kind === "function" || (!isTest && !fixtureNameOf(view, definition))) return;
    const ofClass = owner?.node ? view.decoratorsOf({ node: owner.node, scope: ownerOf(scope)! }) : [];
    const decorators = [...view.decoratorsOf(definition), ...ofClass];
    // `mock.patch` and its like pass arguments of their own.
    if (decorators.some((each) => !each.name.startsWith("pytest."))) return;
    const marks = decorators.filter((each) => each.name === "pytest.mark.parametrize");
    const given = new Map(marks.flatMap((mark) => [...parametrized(view, mark)]));
    const fixtures = fixturesSeenBy(view, definition);
    for (const parameter of node.parameters) {
      const { text } = parameter.name;
      const [builtIn, ...args] = BUILT_IN.get(text) ?? [];
      const found =
        given.get(text) ??
        fixtures.find((each) => fixtureNameOf(view, each) === text) ??
        (builtIn === undefined ? undefined : view.type(builtIn, ...args.map((arg) => view.type(arg))));
      if (!parameter.default) yield [text, found];
    }
  },
};
