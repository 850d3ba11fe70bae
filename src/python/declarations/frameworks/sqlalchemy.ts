// SQLAlchemy: what an instance gives for a column or a relationship, and Flask-SQLAlchemy's `Model.query`.

import { keywordArgument, positionals } from "../../syntax/argument-binding.js";
import { lastName } from "../../syntax/names.js";
import type * as ast from "../../syntax/tree.js";
import { selfInstance, UNKNOWN } from "../../types/factory.js";
import type { Type } from "../../types/model.js";
import type { SourceClass } from "../classes.js";
import { calleeOf } from "../decorators.js";
import type { Framework } from "./model.js";
import { isOn, orNone, type ProgramView } from "./program-view.js";

const VALUES: readonly (readonly [RegExp, string])[] = [
  [/^(Small|Big)?Integer$/, "int"],
  [/^(String|Text|Unicode|UnicodeText)$/, "str"],
  [/^Boolean$/, "bool"],
  [/^(Float|Double)$/, "float"],
  [/^Numeric$/, "decimal.Decimal"],
  [/^DateTime$/, "datetime.datetime"],
  [/^Date$/, "datetime.date"],
  [/^Time$/, "datetime.time"],
  [/^Interval$/, "datetime.timedelta"],
  [/^LargeBinary$/, "bytes"],
];

function field(view: ProgramView, { scope }: SourceClass, { callee, args }: ast.Call): Type | undefined {
  const maker = lastName(callee);
  const isImported = view.importedName(callee, scope)?.startsWith("sqlalchemy.");
  // Flask-SQLAlchemy offers the same names on its `db` object.
  const isOwn = isImported ?? (callee.kind === "Attribute" && lastName(callee.value) === "db");
  if (!isOwn || !/^(Column|mapped_column|relationship)$/.test(maker)) return undefined;
  const kinds = positionals(args).filter((each) => each.kind !== "Call" || !keywordArgument(each.args, "asdecimal"));
  const names = kinds.map((each) => lastName(calleeOf(each)));
  const value =
    maker === "relationship" ? undefined : VALUES.find(([pattern]) => pattern.test(names.find(Boolean) ?? ""));
  const isNullable = keywordArgument(args, "nullable") ? isOn(args, "nullable") : !isOn(args, "primary_key");
  return value ? orNone(view.type(value[1]), isNullable) : UNKNOWN;
}

export const sqlalchemy: Framework = { package: "sqlalchemy", field };

export const flaskSqlalchemy: Framework = {
  package: "flask_sqlalchemy",
  field,
  addedMember(view, info, name) {
    const isModel =
      name === "query" &&
      info.lineage.some(
        ({ inProgram, node }) => inProgram && node?.args.some(({ value }) => lastName(value) === "Model"),
      );
    return isModel ? view.type("sqlalchemy.orm.Query", selfInstance(info)) : undefined;
  },
};
