// Records every read from the disk, so that a later run can tell whether a cached result is still valid.

import { digestOf } from "../../common/digest.js";
import { causeOf } from "../../python/project/errors.js";
import { DiskTree, type EntryKind, type FileTree, type FolderListing } from "../../python/project/file-tree.js";

type Operation = keyof FileTree;
type Result = ReturnType<FileTree[Operation]>;

/** A fingerprint of each result, keyed by the operation and its path. */
export type RecordedReads = ReadonlyMap<string, string>;

function fingerprintOf(result: Result): string {
  if (result instanceof Uint8Array) return digestOf(result);
  if (typeof result !== "object") return String(result);
  return digestOf(JSON.stringify([[...result.entries], [...(result.links ?? [])], result.failure]));
}

export class RecordingTree implements FileTree {
  readonly reads = new Map<string, string>();
  /** Whether a repeated read gave another result. The run then matches no single state of the disk. */
  hasChanged = false;

  constructor(private readonly disk: FileTree = new DiskTree()) {}

  /** Repeats the recorded reads, and compares contents rather than modification times. */
  static stillMatches(reads: RecordedReads, disk?: FileTree): boolean {
    const tree = new RecordingTree(disk);
    return [...reads].every(([key, fingerprint]) => {
      const [operation, path] = key.split("\0") as [Operation, string];
      tree.record(operation, path);
      return tree.reads.get(key) === fingerprint;
    });
  }

  /** Records a read that the run makes without going through this tree. */
  record(operation: Operation, path: string): void {
    try {
      this[operation](path);
    } catch {
      // `perform` has recorded the failure like any other result.
    }
  }

  list(folder: string): FolderListing {
    // `DiskTree` caches its listings, so a repeated one cannot differ and needs no new fingerprint.
    return this.reads.has(`list\0${folder}`) ? this.disk.list(folder) : this.perform("list", folder);
  }

  kindOf(path: string): EntryKind | undefined {
    return this.perform("kindOf", path);
  }

  sizeOf(file: string): number {
    return this.perform("sizeOf", file);
  }

  read(file: string): Uint8Array {
    return this.perform("read", file);
  }

  realPath(path: string): string {
    return this.perform("realPath", path);
  }

  isTracked(path: string): boolean {
    return this.perform("isTracked", path);
  }

  private perform<Op extends Operation>(operation: Op, path: string): ReturnType<FileTree[Op]> {
    const record = (fingerprint: string): void => {
      const key = `${operation}\0${path}`;
      this.hasChanged ||= (this.reads.get(key) ?? fingerprint) !== fingerprint;
      this.reads.set(key, fingerprint);
    };
    try {
      const result = this.disk[operation](path);
      record(fingerprintOf(result));
      return result as ReturnType<FileTree[Op]>;
    } catch (error) {
      record(`failed: ${causeOf(error)}`);
      throw error;
    }
  }
}
