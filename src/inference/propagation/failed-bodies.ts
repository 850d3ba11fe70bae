// The bodies on which typesat itself failed. They get a warning, and no types or conflicts.

import { renderLineAt } from "../../python/project/locations.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Body } from "../constraints/model.js";

export class FailedBodies {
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
