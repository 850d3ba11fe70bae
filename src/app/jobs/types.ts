// The job behind `types`.

import { type ListedSlot, toSlot } from "../../inference/answers/slot-list.js";
import { loadProject } from "../../python/project/load.js";
import { withCache } from "./shared/caching.js";
import { summarize, type Summary, timed, type TypesOptions } from "./shared/model.js";
import { inferAndCheck } from "./shared/shown-conflicts.js";
import { asUnknown, isBelow, likelyForm, markWithheld, minimumConfidence } from "./shared/withholding.js";

export interface TypesResult {
  readonly slots: readonly ListedSlot[];
  readonly summary: Summary;
}

async function listSlots(options: TypesOptions): Promise<TypesResult> {
  const minimum = minimumConfidence(options);
  const loading = timed(() => loadProject(options));
  const inference = await inferAndCheck(loading.value, { ...options, variables: "bindings" });
  const emitting = timed(() => {
    const { answers, genericClasses } = inference;
    if (options.minConfidence === undefined) return markWithheld(answers, genericClasses, minimum).map(toSlot);
    return answers
      .map((answer) => likelyForm(minimum, answer))
      .map((answer) => toSlot(isBelow(minimum, answer) ? asUnknown(answer) : answer));
  });
  return { slots: emitting.value, summary: summarize(inference, loading, emitting) };
}

/**
 * Lists the type of every parameter, every return, and every place that binds a variable or attribute, from one pass.
 * A type below `minConfidence` is `Any`. Without that option, one below the default is marked as withheld.
 */
export function types(options: TypesOptions): Promise<TypesResult> {
  return withCache("types", options, listSlots);
}
