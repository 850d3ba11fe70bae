// Answers what subtyping asks about the classes of one program.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import { asAncestor, mapSignature, rewrite } from "../../python/types/algebra.js";
import { UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo, InstanceType, LiteralValue, Type } from "../../python/types/model.js";
import type { ClassQueries, MemberType } from "../../python/types/subtype.js";
import { membersOfEnum } from "./symbols.js";

export class DeclaredClassQueries implements ClassQueries {
  constructor(private readonly declarations: Declarations) {}

  standard(name: string, ...args: Type[]): InstanceType {
    return this.declarations.standard(name, ...args);
  }

  memberOf(type: InstanceType, name: string, self: Type): MemberType | undefined {
    const member = (type.class as DeclaredClass).member(name);
    if (!member) return undefined;
    const { args } = asAncestor(type, member.owner)!;
    const fill = (declared: Type): Type =>
      rewrite(declared, (part) => {
        if (part.kind === "typeVariable") return args[member.owner.typeParameters.indexOf(part)] ?? UNKNOWN;
        return part.kind === "instance" && part.isSelf ? self : undefined;
      });
    if (member.kind === "method") {
      const signatures = member.function.signatures.map(({ parameters, ...rest }) =>
        mapSignature({ ...rest, parameters: parameters?.slice(member.receives === "nothing" ? 0 : 1) }, fill),
      );
      return { kind: "function", signatures };
    }
    if (member.kind === "property") {
      const read = fill(member.getter.returnAnnotation ?? UNKNOWN);
      return { kind: "attribute", read, write: member.setter && read };
    }
    const read = member.kind === "declared" ? fill(member.type) : UNKNOWN;
    return { kind: "attribute", read, write: read };
  }

  valuesOf(info: ClassInfo): readonly LiteralValue[] | undefined {
    return info.fullName === "builtins.bool" ? [true, false] : [...(membersOfEnum(info)?.keys() ?? [])];
  }

  /** Typed dicts count only by their names here, so a cast between two of them stays undecided. */
  keysOf(): undefined {
    return undefined;
  }

  varianceMembers(info: ClassInfo): readonly string[] | undefined {
    if (!info.node?.typeParameters.length) return undefined;
    const names = (info as DeclaredClass).lineage.flatMap((each) =>
      each.typeParameters.length > 0 ? each.ownMemberNames : [],
    );
    return names.filter((name) => !/^_[^_]|^__(init|new)__$/.test(name));
  }
}
