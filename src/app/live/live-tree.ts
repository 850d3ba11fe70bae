// The disk, overlaid with unsaved buffers and with the last text that parsed of each half-typed file.

import { basename, dirname } from "node:path";
import { remember } from "../../common/maps.js";
import { printable } from "../../common/terminal.js";
import { causeOf, UnreadableSource } from "../../python/project/errors.js";
import { DiskTree, type EntryKind, isWithin, type FolderListing, slashedPath } from "../../python/project/file-tree.js";
import { renderLine } from "../../python/project/locations.js";
import { parseSource } from "../../python/project/read-source.js";
import type { JobControl } from "./model.js";
import { realPathOf } from "./real-path.js";

/** Both maps are keyed by real path. */
export interface UnsavedTexts {
  readonly buffers?: ReadonlyMap<string, Uint8Array>;
  /** The text to use for a file that does not parse. Reading a file that parses updates its entry. */
  readonly lastGood?: Map<string, Uint8Array>;
  /** Whether `lastGood` also remembers the files that have no buffer. */
  readonly keepsEveryFile?: boolean;
}

function syntaxErrorIn(bytes: Uint8Array): { reason: string; line?: number } | undefined {
  try {
    return void parseSource(bytes);
  } catch (error) {
    return { reason: causeOf(error), line: error instanceof UnreadableSource ? error.line : undefined };
  }
}

export class LiveTree extends DiskTree {
  /** By real path, a note on each file for which an earlier text stands in. */
  readonly halfTyped = new Map<string, string>();
  private readonly merged = new Map<string, FolderListing>();
  private readonly stableBytes = new Map<string, Uint8Array>();

  constructor(
    private readonly root: string,
    private readonly control: Pick<JobControl, "notify">,
    private readonly unsaved: UnsavedTexts,
  ) {
    super();
  }

  override list(folder: string): FolderListing {
    return remember(this.merged, folder, () => {
      // Folders above the project are not watched: they are only searched for its root, and change often.
      if (isWithin(this.root, folder)) this.control.notify({ listed: folder });
      const [listing, real] = [super.list(folder), realPathOf(folder)];
      const entries = new Map(listing.entries);
      for (const path of this.unsaved.buffers?.keys() ?? [])
        if (dirname(path) === real) entries.set(basename(path), "file");
      return { ...listing, entries };
    });
  }

  override kindOf(path: string): EntryKind | undefined {
    return super.kindOf(path) ?? (this.bufferOf(path) && "file");
  }

  override sizeOf(file: string): number {
    if (this.unsaved.lastGood?.has(realPathOf(file))) return this.read(file).length;
    return this.bufferOf(file)?.length ?? super.sizeOf(file);
  }

  /** Every pass of a run gets the same bytes, whatever happens on the disk. */
  override read(file: string): Uint8Array {
    const real = realPathOf(file);
    return remember(this.stableBytes, real, () => {
      this.control.notify({ read: real });
      const bytes = this.bufferOf(file) ?? super.read(file);
      return /\.pyi?$/.test(file) ? this.goodText(real, bytes) : bytes;
    });
  }

  override realPath(path: string): string {
    return realPathOf(path);
  }

  private bufferOf(path: string): Uint8Array | undefined {
    return this.unsaved.buffers?.get(realPathOf(path));
  }

  private goodText(path: string, bytes: Uint8Array): Uint8Array {
    const { lastGood, keepsEveryFile } = this.unsaved;
    const earlier = lastGood?.get(path);
    const syntaxError = earlier && Buffer.compare(earlier, bytes) !== 0 && syntaxErrorIn(bytes);
    if (syntaxError && !syntaxErrorIn(earlier)) {
      const place = renderLine(slashedPath(realPathOf(this.root), path), syntaxError);
      this.halfTyped.set(path, printable(`${place}: ${syntaxError.reason}; its last good text stands in`));
      return earlier;
    }
    if (keepsEveryFile || this.bufferOf(path)) lastGood?.set(path, bytes);
    return bytes;
  }
}
