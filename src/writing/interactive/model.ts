// What passes between a review and whoever answers it.

import type { ReportedAnswer } from "../../inference/answers/model.js";
import type { Span } from "../../python/syntax/tree.js";

export interface Question {
  /** The slot's answer, located in the user's original text. */
  readonly answer: ReportedAnswer;
  /** The function around the slot, in the original text. */
  readonly code?: Span;
  /** The best and second-best types, as they would be written. An empty slot has no proposal. */
  readonly proposal?: string;
  readonly runnerUp?: string;
  /** How many other open slots an answer may settle. */
  readonly settles: number;
  /** How many more questions there are for now. */
  readonly left: number;
  /** Why the last reply to this question was not taken. */
  readonly complaint?: string;
}

export type UserReply =
  { readonly kind: "accept" | "runnerUp" | "skip" | "quit" } | { readonly kind: "typed"; readonly text: string };

export type ReviewEvent =
  /** The reply is taken, and this is its annotation. */
  | { readonly kind: "taken"; readonly annotation: string }
  /** The next question has to wait for an inference. */
  | { readonly kind: "inferring" }
  | { readonly kind: "over"; readonly taken: number; readonly skipped: number };

export interface Reviewer {
  ask(question: Question): Promise<UserReply>;
  tell(event: ReviewEvent): void;
}
