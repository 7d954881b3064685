import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { iconButton, slider } from '../shared/controls.ts';
import { box, fill } from '../shared/dom.ts';
import { icon } from '../shared/icons.ts';
import { stepIndex } from './display.ts';
import type { Moment, Part } from './part.ts';
import type { ChangeView } from './view.ts';

/** A history plays in about this long, within the limits on one picture's time. */
const PLAY_MILLISECONDS = { whole: 5000, shortest: 40, longest: 300 };

/** The last step stays the last, when more arrive or the model is solved again. */
export function chooseStep(change: ChangeView, index: number, count: number): void {
  change({ step: index < count - 1 ? index : undefined });
}

/** The step slider, and play. */
export function createPlayer(change: ChangeView): Part {
  let latest: Moment;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const play = iconButton('play', 'Play the steps', () => {
    if (timer !== undefined) return setTimer(undefined);
    const isAtEnd = stepIndex(latest.result!, latest.view) === latest.result!.steps.length - 1;
    playFrom(isAtEnd ? 0 : stepIndex(latest.result!, latest.view) + 1);
  });
  const position = slider('Step', 0, (index) => {
    setTimer(undefined);
    chooseStep(change, index, latest.result!.steps.length);
  });
  const reading = box('reading');
  const element = box('toolbar player', play, position, reading);

  function setTimer(next: typeof timer): void {
    const wasPlaying = timer !== undefined;
    clearTimeout(timer);
    timer = next;
    if (wasPlaying === (next !== undefined)) return;
    fill(play, icon(wasPlaying ? 'play' : 'pause'));
    play.title = play.ariaLabel = wasPlaying ? 'Play the steps' : 'Pause';
  }

  function playFrom(start: number): void {
    const steps = latest.result?.steps ?? [];
    const index = steps.findIndex(({ frame }, n) => n >= start && frame);
    chooseStep(change, index < 0 ? steps.length : index, steps.length);
    if (index < 0 || index === steps.length - 1) return setTimer(undefined);
    const { whole, shortest, longest } = PLAY_MILLISECONDS;
    const wait = Math.max(shortest, Math.min(longest, whole / (latest.display?.frames.length ?? 1)));
    setTimer(setTimeout(() => playFrom(index + 1), wait));
  }

  return {
    element,
    update(moment) {
      const { result, view, display } = (latest = moment);
      element.hidden = !result || result.steps.length < 2;
      if (!result || element.hidden) return;
      const index = stepIndex(result, view);
      const step = result.steps[index];
      const pictured =
        display && display.step !== step ? ` (picture: ${formatNumber(display.step.t, 4)})` : '';
      position.max = String(result.steps.length - 1);
      position.valueAsNumber = index;
      reading.textContent = `${index + 1} / ${result.steps.length} · t = ${formatNumber(step.t, 4)}${pictured}`;
      position.ariaValueText = reading.textContent;
    },
  };
}
