// This has a file of its own so that `--help` can show it without loading the engine.

/** `annotate` and `stubs` withhold an inferred type whose confidence is lower. */
export const DEFAULT_MIN_CONFIDENCE = 0.76;
