// The values that enter and leave one piece of a program.

import { remember } from "../../common/maps.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { mapParts, partsOf, widen } from "../../python/types/algebra.js";
import { functionValue, membersOf, union, UNKNOWN } from "../../python/types/factory.js";
import type { CellType, Signature, Type } from "../../python/types/model.js";
import { type Boundary, type Delivery, type PieceExports, portOf } from "../constraints/boundary.js";
import type { Origin, Port } from "../constraints/model.js";
import { CAPS } from "./caps.js";
import type { FactSet } from "./model.js";
import type { Propagation } from "./propagation.js";

/** How many origins are kept for one type at one port. A conflict or an explanation shows no more. */
const MAX_ORIGINS = 3;

/** The value of another piece's port, as this piece has it. */
interface Copy {
  readonly given: Type;
  readonly type: Type;
  readonly origin: Origin;
}

export class PiecePorts {
  private readonly copies = new Map<Port, Copy>();
  private readonly outlets = new Map<Port, CellType>();
  private readonly signatures = new Map<DeclaredFunction, Signature>();

  constructor(
    private readonly propagation: Propagation,
    private readonly boundary: Boundary,
  ) {}

  /** Gives this piece's ports what the others send them. */
  deliver(): void {
    const { propagation } = this;
    for (const slot of propagation.system.slots) {
      const { cell } = propagation.slotOf(slot).variable;
      for (const { type, origin } of this.boundary.deliveriesTo(portOf(slot)))
        propagation.flow(this.opened(type, origin), cell, propagation.always, origin);
    }
  }

  valueOf(port: Port, origin: Origin): Type {
    return remember(this.copies, port, () => {
      const given = this.boundary.valueOf(port);
      return { given, type: this.opened(given, origin), origin };
    }).type;
  }

  /** A cell whose values are sent to the port. */
  outlet(port: Port): CellType {
    return remember(this.outlets, port, () => this.propagation.variable().cell);
  }

  /** The signature of a function of another piece, with an outlet for each parameter that has no annotation. */
  signatureOf(definition: DeclaredFunction, origin: Origin): Signature {
    return remember(this.signatures, definition, () => {
      const declared = this.withParameters(definition, (port) => this.outlet(port));
      if (definition.returnAnnotation) return declared;
      return { ...declared, returns: definition.resultOfCall(this.valueOf(definition.node, origin)) };
    });
  }

  /** The signature with the parameter types that the function's own piece has chosen. */
  expectationsOf(definition: DeclaredFunction): Signature {
    return this.withParameters(definition, (port) => this.boundary.chosen.get(port) ?? UNKNOWN);
  }

  private withParameters({ signatures, node, hasReceiver }: DeclaredFunction, typeOf: (port: Port) => Type): Signature {
    const parameters = signatures[0]!.parameters?.map((parameter, index) => {
      const written = node.parameters[index]!;
      return written.annotation || (index === 0 && hasReceiver) ? parameter : { ...parameter, type: typeOf(written) };
    });
    return { ...signatures[0]!, parameters };
  }

  /** Gives a container's contents cells of their own, as they are not declared and this piece may add to them. */
  private opened(type: Type, origin: Origin): Type {
    if (type.kind === "union") return mapParts(type, (member) => this.opened(member, origin));
    if (type.kind !== "tuple" && (type.kind !== "instance" || type.isSelf)) return type;
    const { propagation } = this;
    return mapParts(type, (part) => {
      const { cell } = propagation.variable();
      propagation.flow(this.opened(part, origin), cell, propagation.always, { ...origin, role: "plumbing" });
      return cell;
    });
  }

  /** A type without cells: each is replaced by what it is seen to hold. */
  private closed(type: Type, observed: FactSet, depth = 0): Type {
    if (type.kind === "cell" || type.kind === "union") {
      const held = type.kind === "cell" ? this.propagation.typesIn(type, observed) : type.members;
      const members = held.length > 0 ? union(held.map((each) => this.closed(each, observed, depth))) : UNKNOWN;
      return depth > 0 && membersOf(members).length > CAPS.readWidth ? UNKNOWN : members;
    }
    if (type.kind === "unknown" || type.kind === "typeVariable" || depth > CAPS.slotDepth) return UNKNOWN;
    if (type.kind === "function") {
      const [receiver, returns] = [type.receiver, type.returns].map(
        (each) => each && this.closed(each, observed, depth + 1),
      );
      return type.closure === undefined ? functionValue({ ...type, receiver, returns }) : UNKNOWN;
    }
    return mapParts(widen(type), (part) => this.closed(part, observed, depth + 1));
  }

  exports(observed: FactSet): PieceExports {
    const { propagation } = this;
    const { slots, symbols } = propagation.system;
    const held = new Map<Port, Type>();
    for (const slot of slots) {
      const { cell } = propagation.slotOf(slot).variable;
      // A method that returns `self` gives each caller its own receiver.
      const closeOwn = (type: Type): Type =>
        type.kind === "instance" && type.isSelf ? type : this.closed(type, observed);
      const types = propagation.typesIn(cell, observed).map(closeOwn);
      held.set(portOf(slot), types.length > 0 ? union(types) : UNKNOWN);
    }
    for (const [symbol, variable] of symbols)
      if (symbol.scope.kind !== "function")
        held.set(symbol, this.closed(propagation.activations[0]!.typeOf(variable), observed));
    return { held, sent: [...this.passedOn(observed), ...this.storedInCopies(observed)] };
  }

  private passedOn(observed: FactSet): Delivery[] {
    const { propagation } = this;
    return [...this.outlets].flatMap(([port, cell]) =>
      propagation.heldBy(propagation.variableOf(cell)).flatMap((fact) => {
        const origins = propagation
          .derivationsOf(fact, (each) => observed.has(each))
          .flatMap(({ origin }) => origin ?? []);
        const type = this.closed(propagation.valueIn(fact)!, observed);
        return [...new Set(origins)].slice(0, MAX_ORIGINS).map((origin) => ({ port, type, origin }));
      }),
    );
  }

  /** What this piece stores in containers that belong to other pieces. */
  private storedInCopies(observed: FactSet): Delivery[] {
    return [...this.copies].flatMap(([port, { given, type, origin }]) =>
      membersOf(type)
        .filter((member) => partsOf(member).some(({ kind }) => kind === "cell"))
        .map((member) => this.closed(member, observed))
        .filter((member) => !membersOf(given).includes(member))
        .map((member) => ({ port, type: member, origin: { ...origin, role: "plumbing" as const } })),
    );
  }
}
