// The parts of a program on which typesat itself failed: nothing is said about them, except that.

import type { Body } from "../constraints/model.js";
import type { SourceModule } from "../project/model.js";
import { renderLineAt } from "../project/places.js";
import type * as ast from "../syntax/tree.js";

export class Breakdowns {
  constructor(private readonly bodies: ReadonlyMap<Body, unknown>) {}

  covers(module: SourceModule, { start }: ast.Span): boolean {
    return [...this.bodies.keys()].some(
      ({ scope }) => scope.module === module && scope.node.start <= start && start < scope.node.end,
    );
  }

  get warnings(): string[] {
    return [...this.bodies].map(([{ scope, interface: signature }, error]) => {
      const what = signature ? `\`${signature.function.name}\`` : "the module";
      const cause = error instanceof Error ? error.message : String(error);
      return `${renderLineAt(scope.module, scope.node.start)}: ${what} is left out, after an internal failure: ${cause}`;
    });
  }
}
