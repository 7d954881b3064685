/** The colours of base.css, for what is drawn on a canvas. Each is an `rgb(...)` or `rgba(...)`. */
export interface Theme {
  background: string;
  foreground: string;
  muted: string;
  /** Grid lines and borders. */
  faint: string;
  accent: string;
  error: string;
  /** For the curves of a chart. */
  series: string[];
  fontFamily: string;
  isDark: boolean;
}

const SERIES_COUNT = 8;
const listeners: (() => void)[] = [];
let current: Theme | undefined;

function readTheme(): Theme {
  const probe = document.body.appendChild(document.createElement('span'));
  const colour = (name: string): string => {
    probe.style.color = `var(--${name})`;
    return getComputedStyle(probe).color;
  };
  const read: Theme = {
    background: colour('background'),
    foreground: colour('foreground'),
    muted: colour('muted'),
    faint: colour('faint'),
    accent: colour('accent'),
    error: colour('error'),
    series: Array.from({ length: SERIES_COUNT }, (_, index) => colour(`series-${index + 1}`)),
    fontFamily: getComputedStyle(probe).fontFamily,
    isDark: getComputedStyle(probe).colorScheme === 'dark',
  };
  probe.remove();
  return read;
}

export function theme(): Theme {
  return (current ??= readTheme());
}

export function onThemeChange(listener: () => void): void {
  listeners.push(listener);
}

function themeChanged(): void {
  current = undefined;
  for (const listener of listeners) listener();
}

// VS Code sets the body's class and the root's variables; a browser has its media query.
const observer = new MutationObserver(themeChanged);
observer.observe(document.body, { attributeFilter: ['class'] });
observer.observe(document.documentElement, { attributeFilter: ['style'] });
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', themeChanged);
