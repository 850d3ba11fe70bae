// The data of the page, with the look-ups that its views need.

import { append, remember } from "../../../common/maps.js";
import { followersOf } from "../../../inference/answers/leads.js";
import { cellLineOf, renderLine } from "../../../python/project/locations.js";
import { LineMap } from "../../../python/syntax/lines.js";
import { DATA_ID, type ReportData } from "../model.js";

export class Report {
  readonly followers: ReadonlyMap<number, readonly number[]>;
  readonly slotsByModule = new Map<number, number[]>();
  readonly conflictsByModule = new Map<number, number[]>();
  private readonly lineMaps = new Map<number, LineMap>();

  constructor(readonly data: ReportData) {
    this.followers = followersOf(data.slots);
    for (const [index, { module }] of data.slots.entries()) append(this.slotsByModule, module, index);
    for (const [index, { steps, blamed }] of data.conflicts.entries())
      append(this.conflictsByModule, steps[blamed]!.place![0], index);
  }

  lines(module: number): LineMap {
    return remember(this.lineMaps, module, () => new LineMap(this.data.modules[module]!.text));
  }

  /** Such as `shop/cart.py:12`. */
  locate(module: number, offset: number): string {
    const { file, cells } = this.data.modules[module]!;
    return renderLine(file, cellLineOf(cells, this.lines(module).position(offset).line));
  }
}

export async function loadReport(): Promise<Report> {
  const packed = atob(document.getElementById(DATA_ID)!.textContent);
  const bytes = new Uint8Array(packed.length).map((_, index) => packed.charCodeAt(index));
  const json = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Report((await new Response(json).json()) as ReportData);
}
