import type { ToStudyPage } from './messages.ts';

/** A piece of the page. */
export interface Part {
  element: HTMLElement;
  update(state: ToStudyPage): void;
}

/** Every message is a fresh copy, so only contents can tell what has changed. A redraw loses selections and tooltips. */
export function whenChanged<Value>(show: (value: Value) => void): (value: Value) => void {
  let shown: string | undefined;
  return (value) => {
    const text = JSON.stringify([value]);
    if (text !== shown) show(value);
    shown = text;
  };
}
