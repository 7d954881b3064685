import type { Focus, Preview } from '../../../language-server/preview/scene.ts';
import type { View } from './view.ts';

/** All that the page's controls show at one time. */
export interface Moment {
  name: string;
  preview?: Preview;
  /** Why there is no preview of the current text, if the text is not to blame. */
  failure?: string;
  view: View;
  focus: Focus;
}

export interface Section {
  element: HTMLElement;
  update(moment: Moment): void;
}
