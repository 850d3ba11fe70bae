// What passes between a review and whoever answers it.

import type { ReportedAnswer } from "../../inference/answers/model.js";
import type { Span } from "../../python/syntax/tree.js";

export interface Question {
  /** At its place in the user's own text. */
  readonly answer: ReportedAnswer;
  /** The function that it is in, in that text. */
  readonly code?: Span;
  /** As they would be written. An empty slot has no proposal. */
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

export type News =
  /** The reply is taken, and this is its annotation. */
  | { readonly kind: "taken"; readonly annotation: string }
  /** The next question has to wait for an inference. */
  | { readonly kind: "inferring" }
  | { readonly kind: "over"; readonly taken: number; readonly skipped: number };

export interface Reviewer {
  ask(question: Question): Promise<UserReply>;
  tell(news: News): void;
}
