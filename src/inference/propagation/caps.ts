// The caps on propagation, and on the walks back through its facts.
// Each trades some knowledge for an end to the work, or for a type that can be read.

export const CAPS = {
  /** Past this many types a variable is as good as Unknown. */
  valuesOfVariable: 24,
  /** The members that one `getattr` may pick. They come on top of a variable's other types. */
  handlers: 200,
  /** How many slots one variable reports its demands to; past that, a demand says little about any of them. */
  probesOfVariable: 4,
  /** A declared generic can wrap itself without end. */
  typeDepth: 6,
  /** How far inside two types a fit is checked, as a cell may hold itself. */
  fitDepth: 3,
  /** How deeply the sites of one operation nest. Without a limit, propagation would not end. */
  siteDepth: 4,
  /** The classes in which a mixin looks for a member that it lacks. More rarely add another type. */
  hostsOfMixin: 4,
  /** Pairs of operand types that one operator tries before it gives Unknown. */
  operandPairs: 100,
  /** Combinations of argument types that one overloaded call tries before it gives Unknown. */
  overloadCombinations: 60,

  /** `list[tuple[int, str]]` is as deep as people go in a signature; below that, arguments are `Any`. */
  slotDepth: 2,
  /** A longer `Callable` is written with `...`. */
  spelledParameters: 6,
  /** By depth. No readable union has more members; a further value must fit one that is there, such as a base. */
  options: [6, 4, 3],
  /** By depth. A value that rests on a guess gets less room, or guesses would fill every slot that they reach. */
  optionsByGuess: [4, 3, 2],
  /** How many of the slots that are passed to one slot get a hint from it. A slot with more is too general to help. */
  sourcesOfSlot: 40,

  /** Recursive data ends in `Any` at this depth when a variable's type is read. */
  readDepth: 4,
  /** A variable with more types is read as their common base, or as Unknown. */
  readWidth: 4,

  /** How deeply the copies of bodies for single calls may nest, as they multiply. */
  specialisationDepth: 3,
  /** A body with more constraints is not copied for its calls. */
  specialisedSize: 60,
  /** A function with no more constraints is taken for a wrapper, whose result depends on the calls that it makes. */
  wrapperSize: 14,
  /** Constraints that one function's copies may add up to. */
  specialisationBudget: 600,

  /** A derivation that needs more choices at once is too unlikely to matter. */
  guardSize: 4,
  /** The guards kept for one fact, as they multiply along a flow. */
  guardsOfFact: 8,
  /** The guards kept for one arrival. It gets more, as it becomes a hard constraint. */
  guardsOfArrival: 32,
  /** How often guards are carried round the loops of the facts. Few change after this many times. */
  guardPasses: 8,
  /** The guards kept for all of a slot's arrivals together, which make one formula. */
  guardsOfSlot: 48,
  /** The guards kept for one hint. */
  guardsOfHint: 12,
} as const;

/** In a large program nearly everything leads to any one value, so the walks of facts/walks.ts stop early. */
export const WALK_LIMITS = {
  /** Facts searched for the attribute, parameter or variable to blame for a checker's objection, which must be near. */
  objectionFacts: 200,
  /** Facts searched for the empty slots that an unknown value comes from. The nearest slots say the most. */
  emptySlotFacts: 2000,
  /** Facts searched for the call or the expressions that made a value. With more, its source counts as not known. */
  provenanceFacts: 400,
  /** Facts searched for the steps that working values pass. Only steps near the failure can be blamed anyway. */
  workingValueFacts: 3000,
  /** Facts after which a conflict's slice takes only one derivation of each, to keep Z3's instance small. */
  sliceBranching: 120,
  /** Facts searched for the paths of a failing value. With more, the paths that were found are not taken to be all. */
  valuePathFacts: 300,
  /** Paths kept for one failing value, as each costs a query to Z3. */
  valuePaths: 12,
  /** Arguments, results and attributes on one such path. Further off, too many tests could be in between. */
  valuePathCrossings: 6,
  /** Slots between a wrong argument and the operation that fails on it, for the same reason. */
  oddValueSlots: 3,
  /** Steps from the premise of an operation back to its operands, which were joined to it two facts at a time. */
  operandDepth: 3,
  /** The search for a plausible derivation is recursive, and must fit on the stack. */
  plausibilityDepth: 400,
} as const;
