// How far a run has come, in a few words.

import type { Progress } from "../pipeline/model.js";

export function describeProgress({ stage, share, portion, pass }: Progress): string {
  return [
    ...(pass ? [`pass ${pass}`] : []),
    ...(portion ? [`piece ${portion[0]} of ${portion[1]}`] : []),
    share === undefined ? stage : `${stage} ${Math.floor(100 * share)}%`,
  ].join(", ");
}
