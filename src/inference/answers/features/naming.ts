// Turns numbers and flags into the names of features.

/** Names the highest step that the value reaches, as in `hints>=2`. */
export function band(name: string, value: number, steps: readonly number[]): string {
  const step = steps.findLast((each) => value >= each);
  return step === undefined ? `${name}<${steps[0]}` : `${name}>=${step}`;
}

export function named(flags: Readonly<Record<string, unknown>>): string[] {
  return Object.keys(flags).filter((name) => flags[name]);
}
