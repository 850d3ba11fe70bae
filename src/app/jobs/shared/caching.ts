// Caches a job. Its whole result is reused if nothing that it read has changed, and otherwise Z3's replies are.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { digestOf } from "../../../common/digest.js";
import { packageFile } from "../../../common/package-files.js";
import { ReplyCache } from "../../../inference/solver/reply-cache.js";
import { ENVIRONMENT_VARIABLES } from "../../../python/project/environment.js";
import { committableFiles } from "../../../python/project/git.js";
import { CacheFolder } from "../../cache/folder.js";
import { type RecordedReads, RecordingTree } from "../../cache/recording-tree.js";
import type { JobOptions, Summary } from "./model.js";

/** Options that change how a result is computed or shown, but not the result itself. */
const NOT_IN_KEY = /^(cache|cacheDir|jobs|portion|stats|onProgress|write|check|out|force)$/;
/** With these options a job has inputs or effects that `RecordingTree` cannot see. */
const UNCACHEABLE_OPTIONS = ["files", "since", "verify", "updateBaseline", "onInstance"];
/** Enough for several runs on a large program. */
const MAX_REPLIES = 50_000;

interface Stored<T> {
  readonly reads: RecordedReads;
  readonly result: T;
}

/** A version number does not tell two builds from source apart. */
function buildDigest(): string {
  return readFileSync(packageFile("out/build-digest"), "utf8");
}

function keyOf(job: string, options: JobOptions): string {
  const named = Object.entries(options).filter(([name, value]) => value !== undefined && !NOT_IN_KEY.test(name));
  const environment = ENVIRONMENT_VARIABLES.map((name) => process.env[name]);
  const settings = named.sort(([a], [b]) => (a < b ? -1 : 1));
  const tracked = options.tracked ? [...(committableFiles(resolve(options.cwd ?? ".")) ?? [])] : [];
  const processState = [resolve(), process.versions.unicode, environment, tracked];
  return digestOf(buildDigest(), JSON.stringify([job, settings, processState]));
}

async function withReplies<T>(folder: CacheFolder, work: (replies: ReplyCache) => Promise<T>): Promise<T> {
  const key = digestOf(buildDigest(), "replies");
  const earlier = (folder.read(key) as Map<string, string> | undefined) ?? new Map<string, string>();
  const replies = new ReplyCache(earlier);
  const result = await work(replies);
  if ([...replies.used.keys()].some((script) => !earlier.has(script))) {
    const unused = [...earlier].filter(([script]) => !replies.used.has(script));
    folder.write(key, new Map([...replies.used, ...unused].slice(0, MAX_REPLIES)));
  }
  return result;
}

/** Caches only Z3's replies: for a job whose result is not plain data, or depends on more than the disk. */
export async function withCachedReplies<Options extends JobOptions, T>(
  options: Options,
  work: (options: Options) => Promise<T>,
): Promise<T> {
  if (options.cacheDir === undefined) return work({ ...options, replies: new ReplyCache() });
  const folder = new CacheFolder(resolve(options.cwd ?? ".", options.cacheDir));
  return withReplies(folder, (replies) => work({ ...options, replies }));
}

/** `job` is part of the key, and must cover all but the options that shapes the result, which is plain data. */
export async function withCache<
  Options extends JobOptions & { readonly baseline?: string },
  T extends { readonly summary: Summary },
>(job: string, options: Options, work: (options: Options) => Promise<T>): Promise<T> {
  const isCacheable = Object.entries(options).every(([name, value]) => !value || !UNCACHEABLE_OPTIONS.includes(name));
  if (options.cacheDir === undefined || !isCacheable) return withCachedReplies(options, work);
  const start = performance.now();
  const folder = new CacheFolder(resolve(options.cwd ?? ".", options.cacheDir));
  const key = keyOf(job, options);
  const stored = folder.read(key) as Stored<T> | undefined;
  if (stored && RecordingTree.stillMatches(stored.reads)) {
    const { summary } = stored.result;
    const statistics = { ...summary.statistics, stages: { cache: performance.now() - start } };
    return { ...stored.result, summary: { ...summary, statistics } };
  }
  const disk = new RecordingTree();
  if (options.baseline) disk.record("read", resolve(options.cwd ?? ".", options.baseline));
  const result = await withReplies(folder, (replies) => work({ ...options, disk, replies }));
  if (!disk.hasChanged) folder.write(key, { reads: disk.reads, result } satisfies Stored<T>);
  return result;
}
