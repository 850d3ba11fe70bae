// Notes all that a run learns from the disk, so that a later run can tell whether it would learn the same.

import { digestOf } from "../../common/digest.js";
import { causeOf } from "../../python/project/errors.js";
import { DiskTree, type EntryKind, type FileTree, type FolderListing } from "../../python/project/file-tree.js";

type Question = keyof FileTree;
type Answer = ReturnType<FileTree[Question]>;

/** The digest of each answer, by its question and path. */
export type Readings = ReadonlyMap<string, string>;

function summaryOf(answer: Answer): string {
  if (answer instanceof Uint8Array) return digestOf(answer);
  if (typeof answer !== "object") return String(answer);
  return digestOf(JSON.stringify([[...answer.entries], [...(answer.links ?? [])], answer.failure]));
}

export class WatchedTree implements FileTree {
  readonly readings = new Map<string, string>();
  /** Something was read twice and differed, so the result is that of no one state of the disk. */
  hasChanged = false;

  constructor(private readonly disk: FileTree = new DiskTree()) {}

  /** Asks every question again, and goes by contents rather than by dates. */
  static agreesWith(readings: Readings, disk?: FileTree): boolean {
    const tree = new WatchedTree(disk);
    return [...readings].every(([key, summary]) => {
      const [question, path] = key.split("\0") as [Question, string];
      tree.note(question, path);
      return tree.readings.get(key) === summary;
    });
  }

  /** For what a run reads by other means. */
  note(question: Question, path: string): void {
    try {
      this[question](path);
    } catch {
      // The failure is noted like any other answer.
    }
  }

  list(folder: string): FolderListing {
    // The disk lists each folder once.
    return this.readings.has(`list\0${folder}`) ? this.disk.list(folder) : this.ask("list", folder);
  }

  kindOf(path: string): EntryKind | undefined {
    return this.ask("kindOf", path);
  }

  sizeOf(file: string): number {
    return this.ask("sizeOf", file);
  }

  read(file: string): Uint8Array {
    return this.ask("read", file);
  }

  realPath(path: string): string {
    return this.ask("realPath", path);
  }

  isTracked(path: string): boolean {
    return this.ask("isTracked", path);
  }

  private ask<Q extends Question>(question: Q, path: string): ReturnType<FileTree[Q]> {
    const note = (summary: string): void => {
      const key = `${question}\0${path}`;
      this.hasChanged ||= (this.readings.get(key) ?? summary) !== summary;
      this.readings.set(key, summary);
    };
    try {
      const answer = this.disk[question](path);
      note(summaryOf(answer));
      return answer as ReturnType<FileTree[Q]>;
    } catch (error) {
      note(`failed: ${causeOf(error)}`);
      throw error;
    }
  }
}
