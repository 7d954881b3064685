import type { Result } from '../../../solver/results/result.ts';
import type { Display } from './display.ts';
import type { ResultsState } from './state.ts';
import type { View } from './view.ts';

/** All that the page is drawn from. */
export interface Moment {
  /** The model's file. */
  name: string;
  state: ResultsState;
  view: View;
  /** Absent until a step has converged. */
  result?: Result;
  display?: Display;
}

/** A piece of the page. It is built once and then updated, so that the focus stays where it is. */
export interface Part {
  element: HTMLElement;
  update(moment: Moment): void;
}
