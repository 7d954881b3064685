import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { box, element, fill, type Child } from './dom.ts';
import { icon, type IconName } from './icons.ts';

export function button(label: string, onclick: () => void, className = ''): HTMLButtonElement {
  return element('button', { type: 'button', className, onclick }, label);
}

export function iconButton(name: IconName, label: string, onclick: (() => void) | null): HTMLButtonElement {
  return element(
    'button',
    { type: 'button', className: 'quiet', title: label, ariaLabel: label, onclick },
    icon(name),
  );
}

/** A caption and its control, on one line. */
export function labelled(caption: string, ...controls: Child[]): HTMLLabelElement {
  return element('label', { className: 'labelled' }, element('span', {}, caption), ...controls);
}

export interface Checkbox {
  element: HTMLLabelElement;
  input: HTMLInputElement;
}

export function checkbox(label: string, onChange: (isOn: boolean) => void): Checkbox {
  const input = element('input', { type: 'checkbox', onchange: () => onChange(input.checked) });
  return { element: element('label', { className: 'checkbox' }, input, label), input };
}

export interface Choice {
  value: string;
  label: string;
}

export function select(label: string, onChange: (value: string) => void): HTMLSelectElement {
  const made = element('select', { ariaLabel: label, title: label, onchange: () => onChange(made.value) });
  return made;
}

/** Leaves the options alone if they are the same, so that an open list stays open. */
export function setChoices(target: HTMLSelectElement, choices: readonly Choice[], chosen: string): void {
  const { options } = target;
  const isSame =
    options.length === choices.length &&
    choices.every(
      ({ value, label }, index) => options[index].value === value && options[index].label === label,
    );
  if (!isSame) fill(target, ...choices.map(({ value, label }) => element('option', { value }, label)));
  if (target.value !== chosen) target.value = chosen;
}

/** Reports finite numbers, and `undefined` when it is cleared. */
export function numberInput(label: string, onChange: (value: number | undefined) => void): HTMLInputElement {
  const input = element('input', { type: 'number', step: 'any', ariaLabel: label, title: label });
  input.onchange = () => onChange(Number.isFinite(input.valueAsNumber) ? input.valueAsNumber : undefined);
  return input;
}

/** Never overwrites what the user is typing. */
export function setNumber(input: HTMLInputElement, value: number, digits = 6): void {
  if (document.activeElement !== input || input.value === '') input.value = formatNumber(value, digits);
}

export function slider(label: string, max: number, onInput: (value: number) => void): HTMLInputElement {
  const input = element('input', { type: 'range', min: '0', max: String(max), ariaLabel: label });
  input.oninput = () => onInput(input.valueAsNumber);
  return input;
}

/** A button that opens a sheet under itself. Escape or a click elsewhere closes it. */
export function menu(name: IconName, label: string, ...children: Child[]): HTMLElement {
  const opener = iconButton(name, label, null);
  const sheet = element(
    'div',
    { className: 'sheet', popover: 'auto', role: 'group', ariaLabel: label },
    ...children,
  );
  opener.popoverTargetElement = sheet;
  sheet.addEventListener('beforetoggle', () => {
    const { bottom, right } = opener.getBoundingClientRect();
    sheet.style.setProperty('--top', `${bottom + 4}px`);
    sheet.style.setProperty('--right', `${document.documentElement.clientWidth - right}px`);
  });
  return box('menu', opener, sheet);
}

/** An entry of a `menu`, which it closes. */
export function menuItem(label: string, onClick: () => void): HTMLButtonElement {
  const item = button(label, onClick, 'item');
  item.addEventListener('click', () => item.closest<HTMLElement>('[popover]')?.hidePopover());
  return item;
}
