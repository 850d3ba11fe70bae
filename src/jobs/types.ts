// The job behind `types`.

import { type Slot, toSlot } from "../diagnostics/slots.js";
import { infer } from "../inference/infer.js";
import { loadProject } from "../project/load.js";
import {
  minimumConfidence,
  summarize,
  type Summary,
  timed,
  type TypesOptions,
  withMinimumConfidence,
} from "./shared.js";

export interface TypesResult {
  readonly slots: readonly Slot[];
  readonly summary: Summary;
}

/** Lists the type of every parameter, every return, and every place that binds a variable or attribute. */
export async function types(options: TypesOptions): Promise<TypesResult> {
  const minimum = minimumConfidence(options);
  const loading = timed(() => loadProject(options));
  const inference = await infer(loading.value, { ...options, variables: "bindings" });
  const emitting = timed(() => withMinimumConfidence(inference.answers, minimum).map(toSlot));
  return { slots: emitting.value, summary: summarize(inference, loading, emitting) };
}
