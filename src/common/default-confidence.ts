// Apart from the engine, as `--help` shows it.

/** `annotate` and `stubs` withhold an inferred type whose confidence is lower. */
export const DEFAULT_MIN_CONFIDENCE = 0.76;
