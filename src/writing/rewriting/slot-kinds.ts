// The kinds of slot that can be selected. They have their own file so that `--help` need not load selection.ts.

export const SLOT_KINDS = ["parameter", "return", "attribute", "variable"] as const;

export type SlotKind = (typeof SLOT_KINDS)[number];
