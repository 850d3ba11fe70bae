// The types that pass between the pieces of a large program. They contain no cells, so no piece's facts stay alive.

import { groupBy } from "../../common/maps.js";
import { contains } from "../../python/types/algebra.js";
import { UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { Origin, Port, SlotDeclaration } from "./model.js";

export interface Delivery {
  readonly port: Port;
  readonly type: Type;
  readonly origin: Origin;
}

/** What one piece tells the others. */
export interface PieceExports {
  /** The observed type of each of the piece's own ports. */
  readonly held: ReadonlyMap<Port, Type>;
  /** The values that the piece passes to, or stores in, the ports of other pieces. */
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

  /** Replaces what the piece published earlier, when it knew less about the other pieces. */
  publish(piece: unknown, { held, sent }: PieceExports): void {
    for (const [port, type] of held) this.held.set(port, type);
    const byPort = groupBy(sent, (delivery) => delivery.port);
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
