// What the pieces of a large program know of each other. Its types have no cells, so it keeps no piece's facts alive.

import { append } from "../../common/maps.js";
import { contains } from "../../python/types/algebra.js";
import { UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { Origin, Port, SlotDeclaration } from "./model.js";

export interface Delivery {
  readonly port: Port;
  readonly type: Type;
  readonly origin: Origin;
}

/** What one piece shows to the others. */
export interface Exports {
  /** The values that the program itself supplies to the piece's own ports. */
  readonly held: ReadonlyMap<Port, Type>;
  /** What it passes to, or stores in, those of other pieces. */
  readonly sent: readonly Delivery[];
}

export function portOf(slot: SlotDeclaration): Port {
  return slot.place === "attribute" ? slot.member : slot.place === "parameter" ? slot.node : slot.function.node;
}

export class Boundary {
  /** The types that Z3 chose in earlier pieces, where they are likely enough to be written. */
  readonly chosen = new Map<Port, Type>();
  private readonly held = new Map<Port, Type>();
  private readonly sent = new Map<unknown, Map<Port, Delivery[]>>();

  /** It replaces what the piece showed before, when it knew less of the others. */
  show(piece: unknown, { held, sent }: Exports): void {
    for (const [port, type] of held) this.held.set(port, type);
    const byPort = new Map<Port, Delivery[]>();
    for (const delivery of sent) append(byPort, delivery.port, delivery);
    this.sent.set(piece, byPort);
  }

  valueOf(port: Port): Type {
    const held = this.held.get(port) ?? UNKNOWN;
    return contains(held, (part) => part === UNKNOWN) ? (this.chosen.get(port) ?? held) : held;
  }

  deliveriesTo(port: Port): Delivery[] {
    return [...this.sent.values()].flatMap((byPort) => byPort.get(port) ?? []);
  }
}
