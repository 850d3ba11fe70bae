// Apart from the selection itself, as `--help` needs these and nothing else.

export const SLOT_KINDS = ["parameter", "return", "attribute", "variable"] as const;

export type SlotKind = (typeof SLOT_KINDS)[number];
