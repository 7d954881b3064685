import { diagnosticNotice, notice } from '../shared/diagnostics.ts';
import { box, element, fill } from '../shared/dom.ts';
import type { Section } from './moment.ts';

/** A fault that lasts less than this is only a word being typed. */
const PATIENCE_MILLISECONDS = 600;

/** The first fault. It lies over the picture, so that the picture never moves for it. */
export function createNotices(): Section {
  const notices = element('div', { className: 'notices', ariaLive: 'polite' });
  let timer: ReturnType<typeof setTimeout> | undefined;
  let shownKey = '';
  return {
    element: notices,
    update({ preview, failure }) {
      const faults = preview?.faults.filter(({ severity }) => severity !== 'info') ?? [];
      const first = faults.find(({ severity }) => severity === 'error') ?? faults.at(0);
      const key = JSON.stringify([failure, first, faults.length]);
      if (key === shownKey) return;
      shownKey = key;
      clearTimeout(timer);
      if (failure) return fill(notices, notice('error', `The preview could not be made. ${failure}`));
      if (!first) return fill(notices);
      const made = diagnosticNotice(first);
      if (faults.length > 1) made.append(element('span', { className: 'muted' }, `+${faults.length - 1}`));
      if (notices.childElementCount > 0) fill(notices, made);
      else timer = setTimeout(() => fill(notices, made), PATIENCE_MILLISECONDS);
    },
  };
}

/** What the page says while there is nothing to draw. */
export function createInvitation(): Section {
  const invitation = box(
    'invitation muted',
    element('p', {}, 'The geometry appears here as you type. Start with a patch, such as'),
    element('code', {}, 'patch plate = rectangle { from: (0, 0), to: (2, 1) }'),
  );
  return {
    element: invitation,
    update({ preview }) {
      invitation.hidden = !preview || preview.scene !== undefined;
    },
  };
}
